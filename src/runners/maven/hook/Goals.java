package samples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.inject.Named;
import javax.inject.Singleton;
import org.apache.maven.AbstractMavenLifecycleParticipant;
import org.apache.maven.execution.MavenSession;

/** Divides the user's goals between the build that lists and the one that runs. */
@Named("samples")
@Singleton
public final class Goals extends AbstractMavenLifecycleParticipant {

  private final Conversation conversation = new Conversation();
  private final List<String> given = new ArrayList<>();

  List<String> given() {
    return given;
  }

  @Override
  public void afterProjectsRead(MavenSession session) {
    given.addAll(session.getGoals());
    String defaultGoal = session.getTopLevelProject().getDefaultGoal();
    if (given.isEmpty() && defaultGoal != null) {
      given.addAll(Arrays.asList(defaultGoal.trim().split("\\s+")));
    }
    if (!given.isEmpty()) {
      session.getRequest().setGoals(conversation.onlyLists() ? forListing() : forRunning());
    }
  }

  @Override
  public void afterSessionEnd(MavenSession session) {
    if (!given.isEmpty()) {
      conversation.send("listed");
    }
  }

  private List<String> forListing() {
    List<String> goals = given.stream().filter("clean"::equals).collect(Collectors.toList());
    goals.add(System.getenv("SAMPLES_HOOK_PHASE"));
    return goals;
  }

  private List<String> forRunning() {
    List<String> goals = new ArrayList<>(given);
    goals.removeIf(goal -> goal.equals("clean") && given.size() > 1);
    return goals;
  }
}
