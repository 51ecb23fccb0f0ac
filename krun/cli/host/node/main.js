// krun.js. Its main thread is a small kernel, and each of krun's processes is a worker thread that runs this file too.
import {isMainThread} from "node:worker_threads";
import {runKernel} from "./kernel.js";
import {runProcess} from "./process.js";

if (isMainThread) {
  runKernel(__filename, process.argv.slice(2));
} else {
  runProcess();
}
