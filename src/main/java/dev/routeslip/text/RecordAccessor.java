package dev.routeslip.text;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import ognl.MethodFailedException;
import ognl.ObjectMethodAccessor;
import ognl.ObjectPropertyAccessor;
import ognl.OgnlContext;
import ognl.OgnlException;
import ognl.OgnlRuntime;
import org.jspecify.annotations.Nullable;

/**
 * Lets templates read our records through methods that are looked up once. OGNL would search for
 * the method and check its access again at every use, which takes a fifth of a page's time.
 */
final class RecordAccessor {
  private static final ClassValue<Methods> METHODS =
      new ClassValue<>() {
        @Override
        protected Methods computeValue(Class<?> type) {
          return new Methods(type, new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
        }
      };

  private record Methods(
      Class<?> type, Map<String, Optional<Method>> getters, Map<String, List<Method>> byName) {
    Optional<Method> getter(String property) {
      return getters.computeIfAbsent(
          property,
          name -> {
            String capitalised = Character.toUpperCase(name.charAt(0)) + name.substring(1);
            return only(
                Stream.of(name, "get" + capitalised, "is" + capitalised)
                    .flatMap(spelling -> named(spelling).stream())
                    .filter(method -> method.getParameterCount() == 0)
                    .toList());
          });
    }

    List<Method> named(String name) {
      return byName.computeIfAbsent(
          name,
          wanted ->
              Arrays.stream(type.getDeclaredMethods())
                  .filter(
                      method ->
                          method.getName().equals(wanted)
                              && type.getName().startsWith("dev.routeslip.")
                              && Modifier.isPublic(method.getModifiers())
                              && !method.isVarArgs()
                              && !method.isBridge()
                              && method.trySetAccessible())
                  .toList());
    }

    private static Optional<Method> only(List<Method> found) {
      return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
    }
  }

  private RecordAccessor() {}

  /**
   * Whatever is not plain, such as an overloaded method or an argument to convert, is left to OGNL.
   */
  static void install() {
    OgnlRuntime.setPropertyAccessor(
        Record.class,
        new ObjectPropertyAccessor() {
          @Override
          public @Nullable Object getProperty(OgnlContext context, Object target, Object name)
              throws OgnlException {
            Optional<Method> getter = METHODS.get(target.getClass()).getter(name.toString());
            return getter.isPresent()
                ? invoke(getter.get(), target)
                : super.getProperty(context, target, name);
          }
        });
    OgnlRuntime.setMethodAccessor(
        Record.class,
        new ObjectMethodAccessor() {
          @Override
          public @Nullable Object callMethod(
              OgnlContext context, Object target, String name, Object[] arguments)
              throws MethodFailedException {
            List<Method> named = METHODS.get(target.getClass()).named(name);
            return (named.size() == 1 && takes(named.get(0), arguments))
                ? invoke(named.get(0), target, arguments)
                : super.callMethod(context, target, name, arguments);
          }
        });
  }

  private static boolean takes(Method method, Object[] arguments) {
    Class<?>[] types = method.getParameterTypes();
    boolean fits = types.length == arguments.length;
    for (int place = 0; fits && place < types.length; place++) {
      fits = types[place].isInstance(arguments[place]);
    }
    return fits;
  }

  private static @Nullable Object invoke(Method method, Object target, Object... arguments)
      throws MethodFailedException {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException failure) {
      throw new MethodFailedException(target, method.getName(), failure.getTargetException());
    } catch (IllegalAccessException failure) {
      throw new MethodFailedException(target, method.getName(), failure);
    }
  }
}
