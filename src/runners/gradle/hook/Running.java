package samples;

import java.lang.reflect.Method;
import java.util.Set;
import java.util.function.Predicate;
import org.gradle.api.Action;
import org.gradle.api.Task;
import org.gradle.api.internal.tasks.testing.TestExecuter;
import org.gradle.api.internal.tasks.testing.TestResultProcessor;
import org.gradle.api.tasks.testing.Test;

/** Has a Test task start its workers as often as samples says, each time with other classes, and report all as one run. */
final class Running implements Action<Task> {

  private final Conversation conversation;
  private volatile Predicate<String> isLeftOut = name -> false;
  private boolean hasRun;

  Running(Conversation conversation, Test test) {
    this.conversation = conversation;
    test.exclude(file -> !file.isDirectory() && isLeftOut.test(TestClasses.topLevel(Listing.className(file))));
  }

  @Override
  public void execute(Task task) {
    Test test = (Test) task;
    // Tests that are skipped for another's failure would count as run.
    test.setFailFast(false);
    test.addTestListener(new Results(conversation, Listing.moduleName(test)));
    Object own = Internals.call(test, "createTestExecuter");
    Object ours = Internals.proxy(TestExecuter.class, (self, method, arguments) -> {
      // A second call is a plugin's retry of what has failed.
      if (!method.getName().equals("execute") || hasRun) {
        return Internals.invoke(own, method, arguments);
      }
      hasRun = true;
      run(test, own, method, arguments[0], new OneRun(arguments[1]));
      return null;
    });
    Internals.call(test, "setTestExecuter", ours);
  }

  private void run(Test test, Object executer, Method execute, Object spec, OneRun run) {
    String module = Listing.moduleName(test);
    Object[] arguments = { spec, Internals.proxy(TestResultProcessor.class, run) };
    RuntimeException first = null;
    RuntimeException last = null;
    int starts = 0;
    for (Set<String> answer; (answer = conversation.ask(module, last != null, null)) != null; starts++) {
      isLeftOut = answer::contains;
      last = start(executer, execute, arguments);
      first = first == null ? last : first;
    }
    if (starts == 0) {
      // It starts no worker, and leaves no report of an earlier build.
      isLeftOut = name -> true;
      first = start(executer, execute, arguments);
    }
    isLeftOut = name -> false;
    if (conversation.isPartial()) {
      // Gradle fails a task that finds no test, unless a filter may be the cause.
      test.getFilter().setFailOnNoMatchingTests(false);
      test.getFilter().excludeTestsMatching("samples.NoSuchTest");
    }
    run.complete();
    if (first != null) {
      throw first;
    }
  }

  /** Returns the failure if a worker has crashed. */
  private static RuntimeException start(Object executer, Method execute, Object[] arguments) {
    try {
      Internals.invoke(executer, execute, arguments);
      return null;
    } catch (RuntimeException error) {
      return error;
    }
  }
}
