package samples;

import static samples.Internals.call;
import static samples.Internals.has;
import static samples.Internals.setIfKnown;

import java.io.File;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.maven.plugin.Mojo;
import org.apache.maven.plugin.logging.Log;

/** A mojo of Surefire or Failsafe, configured and about to be executed. */
final class Surefire {

  private final Mojo mojo;

  Surefire(Mojo mojo) {
    this.mojo = mojo;
  }

  boolean isSkipped() {
    return call(mojo, "isSkipExecution");
  }

  boolean usesSuiteFiles() {
    File[] files = has(mojo, "getSuiteXmlFiles", 0) ? call(mojo, "getSuiteXmlFiles") : null;
    return files != null && files.length > 0;
  }

  /** The classes that its includes and excludes admit. */
  List<String> scan() {
    List<String> names = new ArrayList<>();
    Object found = call(mojo, has(mojo, "scanForTestClasses", 0) ? "scanForTestClasses" : "scanDirectories");
    int size = call(found, "size");
    for (int index = 0; index < size; index++) {
      names.add(call(found, "getClassName", index));
    }
    return names;
  }

  List<String> includedTags() {
    return expression(call(mojo, "getGroups"));
  }

  List<String> excludedTags() {
    return expression(call(mojo, "getExcludedGroups"));
  }

  int forks() {
    return has(mojo, "getEffectiveForkCount", 0)
      ? Math.max(1, Internals.<Integer>call(mojo, "getEffectiveForkCount"))
      : 1;
  }

  File reports() {
    return call(mojo, "getReportsDirectory");
  }

  /** The results are read from the XML reports, where a test that is skipped for another's failure would count as run. */
  void reportAll() {
    setIfKnown(mojo, "disableXmlReport", false);
    setIfKnown(mojo, "skipAfterFailureCount", 0);
  }

  /** Narrows what was scanned, so that the build's own excludes and tags still hold. */
  void leaveOut(Set<String> topLevelClasses) {
    List<String> left = scan();
    List<String> kept = new ArrayList<>(left);
    kept.removeIf(name -> topLevelClasses.contains(TestClasses.topLevel(name)));
    left.removeAll(new HashSet<>(kept));
    if (left.isEmpty()) {
      return;
    }
    // -Dtest overrides the includes, and may name methods. Before Surefire 2.19, it knows no `!`.
    String named = call(mojo, "getTest");
    if (expression(named).isEmpty()) {
      call(mojo, "setIncludes", new ArrayList<>(Collections.singleton(anyOf(kept))));
      setIfKnown(mojo, "includesFile", null);
    } else {
      boolean negates = has(mojo, "getSkipAfterFailureCount", 0);
      call(mojo, "setTest", negates ? named + ",!" + anyOf(left) : String.join(",", kept));
    }
    // The scan has left its patterns in these.
    setIfKnown(mojo, "includedExcludedTests", null);
    setIfKnown(mojo, "specificTests", null);
    call(mojo, "setFailIfNoTests", false);
    call(mojo, "setFailIfNoSpecifiedTests", false);
    if (!new HashSet<>(scan()).equals(new HashSet<>(kept))) {
      throw new UnsupportedOperationException("it does not keep to the classes that it is given");
    }
  }

  /** A plain pattern would match in any folder. */
  private static String anyOf(List<String> classNames) {
    return "%regex[(" + String.join("|", classNames).replace('$', '.') + ").class]";
  }

  /** Tells the listener each line that it logs, even under --quiet. Returns false before Surefire 2.19, which only prints. */
  boolean overhear(Consumer<String> listener) {
    return interceptLog(listener, true);
  }

  /** The mojo will do nothing, and not say so. */
  void muteAndSkip() {
    setIfKnown(mojo, "skip", true);
    interceptLog(line -> {}, false);
    mojo.setLog((Log) Internals.proxy(Log.class, (self, method, arguments) -> false));
  }

  private boolean interceptLog(Consumer<String> listener, boolean passesOn) {
    if (!has(mojo, "getConsoleLogger", 0)) {
      return false;
    }
    Object console = call(mojo, "getConsoleLogger");
    for (Field field : console.getClass().getDeclaredFields()) {
      if (field.getType().isInterface() && !Modifier.isStatic(field.getModifiers())) {
        Object logger = Internals.get(console, field);
        Object proxy = Internals.proxy(field.getType(), (self, method, arguments) -> {
          boolean isInfo = method.getName().equals("info");
          if (isInfo) {
            listener.accept(String.valueOf(arguments[0]));
          }
          return isInfo && !passesOn ? null : Internals.invoke(logger, method, arguments);
        });
        Internals.set(console, field, proxy);
        return true;
      }
    }
    return false;
  }

  private static List<String> expression(String text) {
    return text == null || text.trim().isEmpty() ? Collections.emptyList() : Collections.singletonList(text);
  }
}
