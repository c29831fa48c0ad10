package samples;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;

/** Reaches what a hook cannot be compiled against: a plugin's classes, and what differs between versions. */
final class Internals {

  private Internals() {}

  static boolean has(Object target, String name, int parameters) {
    return find(target, name, parameters) != null;
  }

  @SuppressWarnings("unchecked")
  static <T> T call(Object target, String name, Object... arguments) {
    Method method = find(target, name, arguments.length);
    if (method == null) {
      throw new UnsupportedOperationException(target.getClass().getName() + " has no " + name);
    }
    return (T) invoke(target, method, arguments);
  }

  /** Whatever the method throws is thrown as it is. */
  static Object invoke(Object target, Method method, Object[] arguments) {
    try {
      method.setAccessible(true);
      return method.invoke(target, arguments);
    } catch (InvocationTargetException error) {
      throw Internals.<RuntimeException>unchecked(error.getCause());
    } catch (IllegalAccessException error) {
      throw new UnsupportedOperationException(error);
    }
  }

  static Object proxy(Class<?> type, InvocationHandler handler) {
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] { type }, handler);
  }

  static void setIfKnown(Object target, String name, Object value) {
    for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          set(target, field, value);
        }
      }
    }
  }

  static void set(Object target, Field field, Object value) {
    try {
      field.setAccessible(true);
      field.set(target, value);
    } catch (IllegalAccessException error) {
      throw new UnsupportedOperationException(error);
    }
  }

  static Object get(Object target, Field field) {
    try {
      field.setAccessible(true);
      return field.get(target);
    } catch (IllegalAccessException error) {
      throw new UnsupportedOperationException(error);
    }
  }

  private static Method find(Object target, String name, int parameters) {
    for (Class<?> type = target.getClass(); type != null; type = type.getSuperclass()) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(name) && method.getParameterCount() == parameters) {
          return method;
        }
      }
    }
    return null;
  }

  @SuppressWarnings("unchecked")
  private static <E extends Throwable> E unchecked(Throwable error) throws E {
    throw (E) error;
  }
}
