package samples;

import java.util.function.Consumer;
import javax.inject.Inject;
import javax.inject.Named;
import javax.inject.Provider;
import javax.inject.Singleton;
import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.BuildPluginManager;
import org.apache.maven.plugin.Mojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugin.PluginConfigurationException;
import org.apache.maven.plugin.PluginManagerException;
import org.apache.maven.project.MavenProject;

/** Tells test executions from others, and executes them with a mojo that is adjusted first. */
@Named
@Singleton
public final class Executions {

  private final Provider<BuildPluginManager> plugins;
  private final ThreadLocal<Consumer<Mojo>> adjustment = new ThreadLocal<>();

  @Inject
  Executions(Provider<BuildPluginManager> plugins) {
    this.plugins = plugins;
  }

  static boolean is(MojoExecution execution, String plugin, String goal) {
    return execution.getArtifactId().equals(plugin) && execution.getGoal().equals(goal);
  }

  static boolean runsTests(MojoExecution execution) {
    return is(execution, "maven-surefire-plugin", "test") || is(execution, "maven-failsafe-plugin", "integration-test");
  }

  static String moduleName(MavenProject project, MojoExecution execution) {
    return String.join(" ", project.getId(), execution.getGoal(), execution.getExecutionId());
  }

  /** Returns the failure, if it fails. */
  Exception execute(MavenSession session, MojoExecution execution, Consumer<Mojo> adjust) {
    adjustment.set(adjust);
    try {
      plugins.get().executeMojo(session, execution);
      return null;
    } catch (
      MojoExecutionException
      | MojoFailureException
      | PluginConfigurationException
      | PluginManagerException error
    ) {
      return error;
    } finally {
      adjustment.remove();
    }
  }

  /** Returns false for a mojo that Maven executes of its own accord. */
  boolean adjustIfOurs(Mojo mojo) {
    Consumer<Mojo> adjust = adjustment.get();
    if (adjust != null) {
      adjust.accept(mojo);
    }
    return adjust != null;
  }
}
