package io.reldas.http.settings;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.metadata.Metadata;
import io.reldas.metadata.TextInput;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Everything that a service is started with.
 *
 * @param source names the file in messages
 * @param hosts the names under which clients reach the service, if they are to be checked
 * @param redis one server or some nodes of a cluster; none to keep graphs in memory
 */
public record Settings(
    String source,
    DatabaseSettings database,
    Metadata model,
    String host,
    int port,
    List<String> hosts,
    List<URI> redis,
    String sessionPrefix,
    AuthSettings auth,
    Limits limits,
    List<ViewSettings> views) {

  private static final int LARGEST_FILE = 1 << 20;

  /**
   * Reads a file, and the model that it names.
   *
   * @throws DasException naming the place of the first fault
   */
  public static Settings read(Path file, Map<String, String> environment) {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    return parse(
        TextInput.read(file, LARGEST_FILE), file.toString(), folder, environment, Metadata::read);
  }

  /** Reads the text of a file, whose relative paths start at {@code folder}. */
  public static Settings parse(
      String text,
      String source,
      Path folder,
      Map<String, String> environment,
      Function<Path, Metadata> models) {
    Section top = new Section(source, "", TextInput.parseYaml(text, source));
    top.only(
        "database",
        "model",
        "host",
        "port",
        "hosts",
        "sessions",
        "sessionPrefix",
        "auth",
        "limits",
        "views");
    Section views = top.section("views");
    if (views.keys().isEmpty()) {
      throw top.fault("views", "at least one view is needed");
    }
    AuthSettings auth = AuthSettings.read(top.section("auth"), folder, environment);
    List<ViewSettings> read =
        views.keys().stream().map(name -> ViewSettings.read(views, name)).toList();
    for (ViewSettings view : read) {
      if (!view.claims().isEmpty() && !auth.isConfigured()) {
        throw views.fault(view.name(), "it pins a claim, and only auth can supply one");
      }
    }
    if (top.has("hosts") && !auth.isConfigured()) {
      throw top.fault("hosts", "other machines may reach the service only once auth is set");
    }
    String prefix = Objects.toString(top.expanded("sessionPrefix", environment), "das");
    if (!prefix.matches("[\\w.:-]+")) {
      throw top.fault("sessionPrefix", "it has only letters, digits, _, ., : and -");
    }
    return new Settings(
        source,
        DatabaseSettings.read(top.section("database"), folder, environment),
        models.apply(file(top, "model", folder, top.required("model"))),
        Objects.toString(top.expanded("host", environment), "127.0.0.1"),
        top.number("port", 8080, 0, 65_535),
        top.texts("hosts").stream().map(name -> name.toLowerCase(Locale.ROOT)).toList(),
        redis(top, environment),
        prefix,
        auth,
        Limits.read(top.section("limits")),
        read);
  }

  /** These settings with the address and port replaced, where they are given. */
  public Settings listeningOn(@Nullable String otherHost, @Nullable Integer otherPort) {
    return new Settings(
        source,
        database,
        model,
        otherHost == null ? host : otherHost,
        otherPort == null ? port : otherPort,
        hosts,
        redis,
        sessionPrefix,
        auth,
        limits,
        views);
  }

  @Override
  public String toString() {
    return source;
  }

  static Path file(Section section, String key, Path folder, String name) {
    try {
      return folder.resolve(name);
    } catch (java.nio.file.InvalidPathException e) {
      throw section.fault(key, "not a file name: " + e.getReason());
    }
  }

  private static List<URI> redis(Section top, Map<String, String> environment) {
    List<String> given =
        top.texts("sessions").stream()
            .map(text -> top.expand("sessions", text, environment).strip())
            .toList();
    if (given.size() == 1 && given.get(0).equalsIgnoreCase("memory")) {
      return List.of();
    }
    return given.stream().map(address -> redisAddress(top, address)).toList();
  }

  private static URI redisAddress(Section top, String address) {
    DasException refusal =
        top.fault("sessions", "expected memory, or redis://[user:password@]host[:port][/number]");
    try {
      URI uri = new URI(address);
      if (!address.matches("rediss?://.*")
          || uri.getHost() == null
          || !uri.getPath().matches("(/\\d{0,5})?")) {
        throw refusal;
      }
      return uri;
    } catch (URISyntaxException e) {
      // Its message would repeat the password.
      throw refusal;
    }
  }
}
