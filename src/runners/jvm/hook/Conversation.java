package samples;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The build's side of the conversation. See messages.ts, in the folder above. All hooks keep to Java 8. */
final class Conversation {

  private static final long POLL_NANOS = 2_000_000;
  private static final long PATIENCE_NANOS = 120_000_000_000L;
  private static final Pattern QUOTED = Pattern.compile("\"([^\"]*)\"");

  private final Path folder = Paths.get(System.getenv("SAMPLES_HOOK_FOLDER"));
  private final String task = System.getenv("SAMPLES_HOOK_TASK");

  boolean onlyLists() {
    return task.equals("list");
  }

  boolean runsOnAfterFailure() {
    return task.equals("run-on");
  }

  boolean isPartial() {
    return Files.exists(folder.resolve("partial"));
  }

  /** Whether coverage thresholds must be left unchecked. If so, it says so. */
  boolean waivesThresholds() {
    boolean isPartial = isPartial();
    if (isPartial) {
      System.err.println("samples: The coverage thresholds were not applied, as only part of the suite ran.");
    }
    return isPartial;
  }

  /** The fields are names and values in turn. */
  synchronized void send(String type, Object... fields) {
    Map<Object, Object> message = new LinkedHashMap<>();
    message.put("type", type);
    for (int index = 0; index < fields.length; index += 2) {
      message.put(fields[index], fields[index + 1]);
    }
    try {
      Files.write(folder.resolve("messages"), (json(message) + "\n").getBytes(UTF_8), StandardOpenOption.APPEND);
    } catch (IOException error) {
      throw new UncheckedIOException("samples has ended.", error);
    }
  }

  IllegalStateException refuse(String problem, String hint) {
    send("refused", "problem", problem, "hint", hint);
    return new IllegalStateException(problem);
  }

  /** The top-level classes to leave out of the module's next start, or null if there is to be none. */
  Set<String> ask(String module, boolean lastFailed, String reports) {
    String name = "answer-" + UUID.randomUUID();
    send("asks", "module", module, "file", name, "lastFailed", lastFailed, "reports", reports);
    String answer = await(folder.resolve(name));
    if (answer.equals("null")) {
      return null;
    }
    Set<String> classes = new HashSet<>();
    for (Matcher quoted = QUOTED.matcher(answer); quoted.find(); ) {
      classes.add(quoted.group(1));
    }
    return classes;
  }

  private String await(Path file) {
    long began = System.nanoTime();
    while (!Files.exists(file) && Files.exists(folder) && System.nanoTime() - began < PATIENCE_NANOS) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException error) {
      throw new UncheckedIOException("samples does not answer.", error);
    }
  }

  private static String json(Object value) {
    if (value instanceof Map) {
      StringJoiner entries = new StringJoiner(",", "{", "}");
      ((Map<?, ?>) value).forEach((key, item) -> entries.add(json(key) + ":" + json(item)));
      return entries.toString();
    }
    if (value instanceof Collection) {
      StringJoiner items = new StringJoiner(",", "[", "]");
      ((Collection<?>) value).forEach(item -> items.add(json(item)));
      return items.toString();
    }
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return String.valueOf(value);
    }
    StringBuilder text = new StringBuilder("\"");
    for (char each : value.toString().toCharArray()) {
      text.append(each < ' ' || each == '"' || each == '\\' ? String.format("\\u%04x", (int) each) : each);
    }
    return text.append('"').toString();
  }
}
