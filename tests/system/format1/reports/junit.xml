<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="suite.json" tests="18" failures="2" errors="6">
  <testsuite name="class/ada" tests="6" failures="0" errors="0">
    <testcase classname="class/ada" name="store"/>
    <testcase classname="class/ada" name="loose"/>
    <testcase classname="class/ada" name="flip"/>
    <testcase classname="class/ada" name="echo"/>
    <testcase classname="class/ada" name="fail"/>
    <testcase classname="class/ada" name="refused"/>
  </testsuite>
  <testsuite name="class/ben" tests="6" failures="2" errors="0">
    <testcase classname="class/ben" name="store">
      <failure type="failed" message="&lt;mem&gt;: for the key x, wanted boxed(7), got boxed(-3)">store.expect:2:1: error: &lt;mem&gt;: for the key x, wanted boxed(7), got boxed(-3)
  &lt;mem&gt; x |-&gt; boxed ( 7 ) y |-&gt; boxed ( 0 ) z |-&gt; boxed ( 6 ) &lt;/mem&gt;
  ^~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~
error: &lt;mem&gt;: for the key y, wanted boxed(0), got boxed(-10)
error: &lt;mem&gt;: for the key z, wanted boxed(6), got boxed(-4)</failure>
    </testcase>
    <testcase classname="class/ben" name="loose"/>
    <testcase classname="class/ben" name="flip">
      <failure type="failed" message="flip.outcomes:6:1: no run ends in this outcome">flip.outcomes:6:1: error: no run ends in this outcome
  &lt;threads&gt; &lt;thread&gt; &lt;k&gt; .K &lt;/k&gt; &lt;id&gt; 0 &lt;/id&gt; &lt;/thread&gt; &lt;/threads&gt;
  ^~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~</failure>
    </testcase>
    <testcase classname="class/ben" name="echo"/>
    <testcase classname="class/ben" name="fail"/>
    <testcase classname="class/ben" name="refused"/>
  </testsuite>
  <testsuite name="class/cho" tests="6" failures="0" errors="6">
    <testcase classname="class/cho" name="store">
      <error type="error" message="class/cho/jobs.k:1:12: module JOBS needs an 'endmodule' here">class/cho/jobs.k:1:12: error: module JOBS needs an 'endmodule' here
  module JOBS
             ^</error>
    </testcase>
    <testcase classname="class/cho" name="loose">
      <error type="error" message="class/cho/jobs.k:1:12: module JOBS needs an 'endmodule' here">class/cho/jobs.k:1:12: error: module JOBS needs an 'endmodule' here
  module JOBS
             ^</error>
    </testcase>
    <testcase classname="class/cho" name="flip">
      <error type="error" message="class/cho/jobs.k:1:12: module JOBS needs an 'endmodule' here">class/cho/jobs.k:1:12: error: module JOBS needs an 'endmodule' here
  module JOBS
             ^</error>
    </testcase>
    <testcase classname="class/cho" name="echo">
      <error type="error" message="class/cho/jobs.k:1:12: module JOBS needs an 'endmodule' here">class/cho/jobs.k:1:12: error: module JOBS needs an 'endmodule' here
  module JOBS
             ^</error>
    </testcase>
    <testcase classname="class/cho" name="fail">
      <error type="error" message="class/cho/jobs.k:1:12: module JOBS needs an 'endmodule' here">class/cho/jobs.k:1:12: error: module JOBS needs an 'endmodule' here
  module JOBS
             ^</error>
    </testcase>
    <testcase classname="class/cho" name="refused">
      <error type="error" message="class/cho/jobs.k:1:12: module JOBS needs an 'endmodule' here">class/cho/jobs.k:1:12: error: module JOBS needs an 'endmodule' here
  module JOBS
             ^</error>
    </testcase>
  </testsuite>
</testsuites>
