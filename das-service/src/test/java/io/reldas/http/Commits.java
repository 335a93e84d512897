package io.reldas.http;

import io.reldas.http.views.Database;
import io.reldas.testing.TestDatabase;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import javax.sql.DataSource;

/** Real connections, whose next commit after a write can be given to a test. */
final class Commits {
  private final AtomicReference<Step> next = new AtomicReference<>();
  private final AtomicBoolean down = new AtomicBoolean();
  private final TestDatabase database;

  /** Runs in place of a commit. */
  interface Step {
    void run(Connection real) throws Exception;
  }

  Commits(TestDatabase database) {
    this.database = database;
  }

  void onNext(Step step) {
    next.set(step);
  }

  /** Makes the next commit get no answer, and the database stay away if asked. */
  void loseNextAnswer(boolean lands, boolean staysDown) {
    onNext(
        real -> {
          if (lands) {
            real.commit();
          } else {
            real.rollback();
          }
          down.set(staysDown);
          real.close();
          throw lost();
        });
  }

  void setDown(boolean away) {
    down.set(away);
  }

  DataSource source() {
    DataSource real = Database.source(Firms.settings(database, false, Firms.VIEWS).database());
    return proxy(
        DataSource.class,
        (method, arguments) -> {
          Object result = method.invoke(real, arguments);
          return result instanceof Connection connection ? watch(connection) : result;
        });
  }

  private Connection watch(Connection real) {
    AtomicBoolean wrote = new AtomicBoolean();
    return proxy(
        Connection.class,
        (method, arguments) -> {
          String name = method.getName();
          if (name.equals("prepareStatement") && down.get()) {
            throw lost();
          }
          if (name.equals("prepareStatement") && !((String) arguments[0]).startsWith("SELECT")) {
            wrote.set(true);
          }
          Step step = name.equals("commit") && wrote.getAndSet(false) ? next.getAndSet(null) : null;
          if (step == null) {
            return method.invoke(real, arguments);
          }
          step.run(real);
          return null;
        });
  }

  private static SQLException lost() {
    return new SQLException("The connection was lost", "08006");
  }

  interface Call {
    Object run(Method method, Object[] arguments) throws Exception;
  }

  static <T> T proxy(Class<T> type, Call call) {
    return type.cast(
        Proxy.newProxyInstance(
            Commits.class.getClassLoader(),
            new Class<?>[] {type},
            (self, method, arguments) -> {
              try {
                return call.run(method, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
            }));
  }
}
