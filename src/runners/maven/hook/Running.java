package samples;

import java.io.File;
import java.io.PrintStream;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.inject.Inject;
import javax.inject.Named;
import javax.inject.Singleton;
import org.apache.maven.execution.MojoExecutionEvent;
import org.apache.maven.execution.MojoExecutionListener;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;

/** Takes the place of each test execution: it executes the mojo as often as samples says, each time with other classes. */
@Named("samples")
@Singleton
public final class Running implements MojoExecutionListener {

  private static final Pattern COLOUR = Pattern.compile("\u001b\\[[\\d;]*m");
  private static final Pattern RUNNING = Pattern.compile("Running (\\S+)\\s*");

  private final Conversation conversation = new Conversation();
  private final Executions executions;
  private final Set<String> withIntegrationTests = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean overhearsOutput = new AtomicBoolean();

  @Inject
  Running(Executions executions) {
    this.executions = executions;
  }

  @Override
  public void beforeMojoExecution(MojoExecutionEvent event) throws MojoExecutionException {
    if (executions.adjustIfOurs(event.getMojo())) {
      return;
    }
    MojoExecution execution = event.getExecution();
    if (event.getSession().getResult().hasExceptions() && publishes(execution)) {
      // A build that runs on after a failure must publish nothing.
      throw new MojoExecutionException("samples has stopped the build here, as tests have failed.");
    } else if (Executions.is(execution, "jacoco-maven-plugin", "check")) {
      if (conversation.onlyLists() || conversation.waivesThresholds()) {
        Internals.setIfKnown(event.getMojo(), "skip", true);
      }
    } else if (Executions.is(execution, "maven-failsafe-plugin", "verify")) {
      // Else it would judge by the summary of an earlier build.
      boolean hasRun = withIntegrationTests.contains(event.getProject().getId());
      conclude(event, hasRun ? executions.execute(event.getSession(), execution, mojo -> {}) : null);
    } else if (Executions.runsTests(execution) && !new Surefire(event.getMojo()).isSkipped()) {
      conclude(event, conversation.onlyLists() ? null : runTests(event));
    }
  }

  private boolean publishes(MojoExecution execution) {
    return conversation.runsOnAfterFailure() && String.valueOf(execution.getLifecyclePhase()).matches("install|deploy");
  }

  /** Returns the first failure. */
  private Exception runTests(MojoExecutionEvent event) {
    String module = Executions.moduleName(event.getProject(), event.getExecution());
    File reports = new Surefire(event.getMojo()).reports();
    Exception first = null;
    Exception last = null;
    for (Set<String> answer; (answer = conversation.ask(module, last != null, reports.getPath())) != null; ) {
      Set<String> leftOut = answer;
      last = executions.execute(event.getSession(), event.getExecution(), mojo ->
        prepare(module, new Surefire(mojo), leftOut)
      );
      first = first == null ? last : first;
      if (event.getExecution().getGoal().equals("integration-test")) {
        withIntegrationTests.add(event.getProject().getId());
      }
    }
    return first;
  }

  private void prepare(String module, Surefire surefire, Set<String> leftOut) {
    surefire.reportAll();
    surefire.leaveOut(leftOut);
    if (!surefire.overhear(line -> hear(module, line)) && !overhearsOutput.getAndSet(true)) {
      System.setOut(
        new PrintStream(System.out, true) {
          @Override
          public void write(byte[] bytes, int from, int length) {
            hear(null, new String(bytes, from, length));
            super.write(bytes, from, length);
          }
        }
      );
    }
  }

  private void hear(String module, String line) {
    Matcher running = RUNNING.matcher(COLOUR.matcher(line).replaceAll(""));
    if (running.matches()) {
      conversation.send("started", "module", module, "className", running.group(1));
    }
  }

  /** The mojo's work is done, so Maven's own execution of it must do nothing. */
  private void conclude(MojoExecutionEvent event, Exception failure) throws MojoExecutionException {
    new Surefire(event.getMojo()).muteAndSkip();
    if (failure == null) {
      return;
    }
    MojoExecutionException error = new MojoExecutionException(failure.getMessage(), failure);
    if (!conversation.runsOnAfterFailure()) {
      throw error;
    }
    event.getSession().getResult().addException(error);
  }

  @Override
  public void afterMojoExecutionSuccess(MojoExecutionEvent event) {}

  @Override
  public void afterExecutionFailure(MojoExecutionEvent event) {}
}
