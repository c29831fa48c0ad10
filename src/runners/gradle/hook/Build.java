package samples;

import java.util.HashSet;
import java.util.Set;
import org.gradle.StartParameter;
import org.gradle.api.Task;
import org.gradle.api.execution.TaskExecutionGraph;
import org.gradle.api.invocation.Gradle;
import org.gradle.api.tasks.testing.Test;
import org.gradle.testing.jacoco.tasks.JacocoCoverageVerification;
import org.gradle.testing.jacoco.tasks.JacocoReportBase;

/** Divides the tasks between the build that lists and the one that runs, and hooks into each Test task. */
public final class Build {

  private final Conversation conversation = new Conversation();

  public void hookInto(Gradle gradle) {
    StartParameter parameters = gradle.getStartParameter();
    if (parameters.isDryRun() || parameters.isContinuous()) {
      throw conversation.refuse(
        "With --dry-run or --continuous, Gradle does not run the suite once.",
        "Take it out. samples has a --dry-run of its own."
      );
    }
    if (conversation.runsOnAfterFailure()) {
      parameters.setContinueOnFailure(true);
    }
    int modulesAtOnce = parameters.isParallelProjectExecutionEnabled() ? parameters.getMaxWorkerCount() : 1;
    gradle.getTaskGraph().whenReady(graph -> prepare(graph, gradle.getParent() == null, modulesAtOnce));
  }

  private void prepare(TaskExecutionGraph graph, boolean isRoot, int modulesAtOnce) {
    Set<Task> neededToList = new HashSet<>();
    for (Task task : graph.getAllTasks()) {
      if (task instanceof Test) {
        task.getOutputs().upToDateWhen(each -> false);
        task.getOutputs().doNotCacheIf("samples chooses the tests", each -> true);
        task.doFirst(
          conversation.onlyLists()
            ? new Listing(conversation, task, modulesAtOnce)
            : new Running(conversation, (Test) task)
        );
        addWithDependencies(task, neededToList);
      } else if (task instanceof JacocoCoverageVerification) {
        task.onlyIf(each -> !conversation.waivesThresholds());
      }
    }
    // What an included build is asked for, the root needs.
    for (Task task : isRoot ? graph.getAllTasks() : new HashSet<Task>()) {
      if (
        task.getName().equals("clean")
          ? !conversation.onlyLists()
          : conversation.onlyLists() && !neededToList.contains(task)
      ) {
        task.setEnabled(false);
      }
    }
    if (isRoot) {
      conversation.send("listed");
    }
  }

  /** A finalizer may stop what a dependency has started. */
  private static void addWithDependencies(Task task, Set<Task> found) {
    if (!(task instanceof JacocoReportBase) && found.add(task)) {
      task
        .getTaskDependencies()
        .getDependencies(task)
        .forEach(each -> addWithDependencies(each, found));
      task
        .getFinalizedBy()
        .getDependencies(task)
        .forEach(each -> addWithDependencies(each, found));
    }
  }
}
