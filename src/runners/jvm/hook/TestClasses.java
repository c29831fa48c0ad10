package samples;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Tells which classes hold tests, and with which tags. It loads them, but initialises none. */
final class TestClasses {

  /** Every engine of the JUnit Platform, such as Jupiter, Spock or Kotest, marks its tests as Testable. */
  private static final List<String> MARKS = Arrays.asList(
    "org.junit.platform.commons.annotation.Testable",
    "org.junit.Test",
    "org.junit.runner.RunWith",
    "org.testng.annotations.Test"
  );
  private static final Pattern USUAL_NAME = Pattern.compile("(.*\\.)?(Test\\w*|\\w*(Tests?|TestCase|IT|ITCase|Spec))");

  private TestClasses() {}

  static String topLevel(String className) {
    return className.replaceFirst("(?<=[^.])\\$.*", "");
  }

  /** For each class, the tags of each kind of test in it. */
  static Map<String, Set<Set<String>>> describe(Collection<String> names, Collection<File> classPath) {
    Map<String, Set<Set<String>>> described = new TreeMap<>();
    try {
      List<URL> urls = new ArrayList<>();
      for (File file : classPath) {
        urls.add(file.toURI().toURL());
      }
      ClassLoader ofJdk = ClassLoader.getSystemClassLoader().getParent();
      try (URLClassLoader loader = new URLClassLoader(urls.toArray(new URL[0]), ofJdk)) {
        names.forEach(name -> described.put(name, testsOf(name, loader)));
      }
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
    return described;
  }

  private static Set<Set<String>> testsOf(String name, ClassLoader loader) {
    Set<Set<String>> tests = new HashSet<>();
    try {
      Class<?> type = Class.forName(name, false, loader);
      if (!Modifier.isAbstract(type.getModifiers()) && !isInner(type)) {
        collect(type, Collections.emptySet(), new HashSet<>(), tests);
      }
    } catch (ReflectiveOperationException | LinkageError | RuntimeException error) {
      // It may be compiled for a later Java than the build itself runs on.
      if (USUAL_NAME.matcher(name).matches()) {
        tests.add(Collections.emptySet());
      }
    }
    return tests;
  }

  private static void collect(Class<?> type, Set<String> outerTags, Set<Class<?>> seen, Set<Set<String>> tests)
    throws ReflectiveOperationException {
    Set<Class<?>> lineage = lineage(type, new LinkedHashSet<>());
    Set<String> classTags = new HashSet<>(outerTags);
    boolean isMarked = false;
    for (Class<?> each : lineage) {
      classTags.addAll(tagsOf(each));
      isMarked |= isMarked(each) || each.getName().equals("junit.framework.Test");
    }
    for (Class<?> each : lineage) {
      for (Method method : each.getDeclaredMethods()) {
        if (isMarked(method) || (method.getReturnType().getName().equals("junit.framework.Test") && isSuite(method))) {
          Set<String> tags = tagsOf(method);
          tags.addAll(classTags);
          tests.add(tags);
        }
      }
      for (Class<?> member : each.getDeclaredClasses()) {
        if (isInner(member) && seen.add(member)) {
          collect(member, classTags, seen, tests);
        }
      }
    }
    if (isMarked && tests.isEmpty()) {
      tests.add(classTags);
    }
  }

  private static boolean isSuite(Method method) {
    return method.getName().equals("suite") && Modifier.isStatic(method.getModifiers());
  }

  private static boolean isInner(Class<?> type) {
    return type.getEnclosingClass() != null && !Modifier.isStatic(type.getModifiers());
  }

  /** The class, and all that it extends or implements outside the JDK. */
  private static Set<Class<?>> lineage(Class<?> type, Set<Class<?>> found) {
    if (type != null && !type.getName().startsWith("java.") && found.add(type)) {
      lineage(type.getSuperclass(), found);
      Arrays.stream(type.getInterfaces()).forEach(each -> lineage(each, found));
    }
    return found;
  }

  private static boolean isMarked(AnnotatedElement element) {
    return annotations(element, new HashSet<>())
      .stream()
      .anyMatch(annotation -> MARKS.contains(annotation.annotationType().getName()));
  }

  private static Set<String> tagsOf(AnnotatedElement element) throws ReflectiveOperationException {
    Set<String> tags = new HashSet<>();
    for (Annotation annotation : annotations(element, new HashSet<>())) {
      switch (annotation.annotationType().getName()) {
        case "org.junit.jupiter.api.Tag":
          tags.add(((String) valueOf(annotation, "value")).trim());
          break;
        case "org.junit.jupiter.api.Tags":
          for (Annotation tag : (Annotation[]) valueOf(annotation, "value")) {
            tags.add(((String) valueOf(tag, "value")).trim());
          }
          break;
        case "org.junit.experimental.categories.Category":
          for (Class<?> category : (Class<?>[]) valueOf(annotation, "value")) {
            lineage(category, new HashSet<>()).forEach(each -> tags.add(each.getName()));
          }
          break;
        case "org.testng.annotations.Test":
          tags.addAll(Arrays.asList((String[]) valueOf(annotation, "groups")));
          break;
        default:
      }
    }
    return tags;
  }

  /** Its annotations, and theirs. */
  private static Set<Annotation> annotations(AnnotatedElement element, Set<Annotation> found) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      if (found.add(annotation)) {
        annotations(annotation.annotationType(), found);
      }
    }
    return found;
  }

  private static Object valueOf(Annotation annotation, String name) throws ReflectiveOperationException {
    return annotation.annotationType().getMethod(name).invoke(annotation);
  }
}
