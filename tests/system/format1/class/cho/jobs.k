module JOBS
