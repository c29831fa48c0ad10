package samples;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import javax.inject.Inject;
import javax.inject.Named;
import javax.inject.Provider;
import javax.inject.Singleton;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.execution.ProjectExecutionEvent;
import org.apache.maven.execution.ProjectExecutionListener;
import org.apache.maven.lifecycle.LifecycleExecutionException;
import org.apache.maven.lifecycle.LifecycleExecutor;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.project.MavenProject;

/** Once a project is compiled, lists what the user's goals would have its test executions run. */
@Named("samples")
@Singleton
public final class Listing implements ProjectExecutionListener {

  private final Conversation conversation = new Conversation();
  private final Provider<LifecycleExecutor> lifecycle;
  private final Executions executions;
  private final Goals goals;

  @Inject
  Listing(Provider<LifecycleExecutor> lifecycle, Executions executions, Goals goals) {
    this.lifecycle = lifecycle;
    this.executions = executions;
    this.goals = goals;
  }

  @Override
  public void afterProjectExecutionSuccess(ProjectExecutionEvent event) throws LifecycleExecutionException {
    if (!conversation.onlyLists()) {
      return;
    }
    MavenSession session = event.getSession();
    try {
      String[] given = goals.given().toArray(new String[0]);
      for (MojoExecution execution : lifecycle.get().calculateExecutionPlan(session, given).getMojoExecutions()) {
        Exception failure = Executions.runsTests(execution)
          ? executions.execute(session, execution, mojo -> list(session, execution, new Surefire(mojo)))
          : null;
        if (failure != null) {
          throw failure;
        }
      }
    } catch (Exception error) {
      throw new LifecycleExecutionException("samples cannot list the tests: " + error.getMessage(), error);
    }
  }

  private void list(MavenSession session, MojoExecution execution, Surefire surefire) {
    MavenProject project = session.getCurrentProject();
    try {
      if (surefire.isSkipped()) {
        return;
      }
      if (surefire.usesSuiteFiles()) {
        throw conversation.refuse(
          project.getArtifactId() + " names its tests in suiteXmlFiles, which samples cannot narrow.",
          "Use includes and groups in their place, or give --list-command."
        );
      }
      conversation.send(
        "module",
        "name",
        Executions.moduleName(project, execution),
        "classes",
        TestClasses.describe(surefire.scan(), classPath(project)),
        "sourceFolders",
        sourceFolders(project),
        "includedTags",
        surefire.includedTags(),
        "excludedTags",
        surefire.excludedTags(),
        "forks",
        surefire.forks(),
        "modulesAtOnce",
        session.getRequest().getDegreeOfConcurrency()
      );
    } catch (UnsupportedOperationException error) {
      throw conversation.refuse(
        "samples cannot drive " +
          execution.getArtifactId() +
          " " +
          execution.getVersion() +
          ": " +
          error.getMessage() +
          ".",
        "Use a version that docs/runners.md names, or upgrade samples."
      );
    } finally {
      surefire.muteAndSkip();
    }
  }

  private static List<File> classPath(MavenProject project) {
    List<File> files = new ArrayList<>();
    files.add(new File(project.getBuild().getTestOutputDirectory()));
    files.add(new File(project.getBuild().getOutputDirectory()));
    project.getArtifacts().forEach(artifact -> files.add(artifact.getFile()));
    files.removeIf(file -> file == null);
    return files;
  }

  /** The plugins for other languages do not all make their folders known. */
  private static List<String> sourceFolders(MavenProject project) {
    List<String> folders = new ArrayList<>(project.getTestCompileSourceRoots());
    for (String language : new String[] { "kotlin", "groovy", "scala" }) {
      folders.add(new File(project.getBasedir(), "src/test/" + language).getPath());
    }
    return folders;
  }

  @Override
  public void beforeProjectExecution(ProjectExecutionEvent event) {}

  @Override
  public void beforeProjectLifecycleExecution(ProjectExecutionEvent event) {}

  @Override
  public void afterProjectExecutionFailure(ProjectExecutionEvent event) {}
}
