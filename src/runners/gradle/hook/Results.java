package samples;

import org.gradle.api.tasks.testing.TestDescriptor;
import org.gradle.api.tasks.testing.TestListener;
import org.gradle.api.tasks.testing.TestResult;

/** Tells samples of each outermost class that a Test task runs. A suite answers for the classes in it. */
final class Results implements TestListener {

  private final Conversation conversation;
  private final String module;

  Results(Conversation conversation, String module) {
    this.conversation = conversation;
    this.module = module;
  }

  @Override
  public void beforeSuite(TestDescriptor suite) {
    if (isOutermostClass(suite)) {
      conversation.send("started", "module", module, "className", suite.getClassName());
    }
  }

  @Override
  public void afterSuite(TestDescriptor suite, TestResult result) {
    if (isOutermostClass(suite)) {
      long durationMs = result.getEndTime() - result.getStartTime();
      conversation.send(
        "finished",
        "module",
        module,
        "className",
        suite.getClassName(),
        "outcome",
        outcome(result),
        "durationMs",
        durationMs
      );
    }
  }

  /** Null for a class of which nothing was to run. */
  private static String outcome(TestResult result) {
    if (result.getResultType() == TestResult.ResultType.FAILURE) {
      return "failed";
    }
    if (result.getSuccessfulTestCount() > 0) {
      return "passed";
    }
    return result.getTestCount() > 0 || result.getResultType() == TestResult.ResultType.SKIPPED ? "skipped" : null;
  }

  private static boolean isOutermostClass(TestDescriptor suite) {
    for (TestDescriptor outer = suite.getParent(); outer != null; outer = outer.getParent()) {
      if (outer.getClassName() != null) {
        return false;
      }
    }
    return suite.getClassName() != null;
  }

  @Override
  public void beforeTest(TestDescriptor test) {}

  @Override
  public void afterTest(TestDescriptor test, TestResult result) {}
}
