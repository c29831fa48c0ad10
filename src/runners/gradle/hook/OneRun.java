package samples;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;

/** Stands before a task's result processor, and makes the events of several starts those of one. */
final class OneRun implements InvocationHandler {

  private final Object processor;
  private Object rootId;
  private Runnable completion = () -> {};

  OneRun(Object processor) {
    this.processor = processor;
  }

  /** Each start begins and completes a root of the same id. */
  @Override
  public Object invoke(Object self, Method method, Object[] arguments) {
    if (method.getName().equals("started")) {
      Object id = Internals.call(arguments[0], "getId");
      if (id.equals(rootId)) {
        return null;
      }
      rootId = rootId == null ? id : rootId;
    } else if (method.getName().equals("completed") && arguments[0].equals(rootId)) {
      completion = () -> Internals.invoke(processor, method, arguments);
      return null;
    }
    return Internals.invoke(processor, method, arguments);
  }

  void complete() {
    completion.run();
  }
}
