package samples;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.gradle.api.Action;
import org.gradle.api.Task;
import org.gradle.api.file.FileTreeElement;
import org.gradle.api.provider.Property;
import org.gradle.api.tasks.SourceSet;
import org.gradle.api.tasks.SourceSetContainer;
import org.gradle.api.tasks.StopExecutionException;
import org.gradle.api.tasks.testing.Test;
import org.gradle.api.tasks.testing.TestFilter;

/** Lists what a Test task would run, in place of running it. */
final class Listing implements Action<Task> {

  private final Conversation conversation;
  private final int modulesAtOnce;
  private final SourceSetContainer sourceSets;

  Listing(Conversation conversation, Task task, int modulesAtOnce) {
    this.conversation = conversation;
    this.modulesAtOnce = modulesAtOnce;
    this.sourceSets = task.getProject().getExtensions().findByType(SourceSetContainer.class);
  }

  static String moduleName(Task task) {
    return String.valueOf(Internals.<Object>call(task, "getIdentityPath"));
  }

  static String className(FileTreeElement file) {
    return file.getPath().replaceFirst("\\.class$", "").replace('/', '.');
  }

  @Override
  public void execute(Task task) {
    Test test = (Test) task;
    if (Internals.has(test, "getDryRun", 0) && Internals.<Property<Boolean>>call(test, "getDryRun").getOrElse(false)) {
      throw conversation.refuse(
        "With --test-dry-run, Gradle runs no test.",
        "Take it out. samples has a --dry-run of its own."
      );
    }
    List<String> names = new ArrayList<>();
    test.getCandidateClassFiles().visit(file -> {
      if (file.getName().endsWith(".class")) {
        names.add(className(file));
      }
    });
    TestFilter filter = test.getFilter();
    Set<String> ofCommandLine = Internals.call(filter, "getCommandLineIncludePatterns");
    conversation.send(
      "module",
      "name",
      moduleName(test),
      "classes",
      TestClasses.describe(names, test.getTestClassesDirs().plus(test.getClasspath()).getFiles()),
      "sourceFolders",
      sourceFolders(test),
      "includedTags",
      tags(test, "getInclude"),
      "excludedTags",
      tags(test, "getExclude"),
      "includedNames",
      Arrays.asList(filter.getIncludePatterns(), ofCommandLine),
      "excludedNames",
      filter.getExcludePatterns(),
      "forks",
      test.getMaxParallelForks(),
      "modulesAtOnce",
      modulesAtOnce
    );
    throw new StopExecutionException();
  }

  /** Each framework has its own word for them. */
  private static Set<String> tags(Test test, String getter) {
    for (String kind : Arrays.asList("Tags", "Categories", "Groups")) {
      if (Internals.has(test.getOptions(), getter + kind, 0)) {
        return Internals.call(test.getOptions(), getter + kind);
      }
    }
    return Collections.emptySet();
  }

  private List<File> sourceFolders(Test test) {
    List<File> folders = new ArrayList<>();
    for (SourceSet set : sourceSets == null ? Collections.<SourceSet>emptySet() : sourceSets) {
      if (!Collections.disjoint(set.getOutput().getClassesDirs().getFiles(), test.getTestClassesDirs().getFiles())) {
        folders.addAll(set.getAllSource().getSrcDirs());
      }
    }
    return folders;
  }
}
