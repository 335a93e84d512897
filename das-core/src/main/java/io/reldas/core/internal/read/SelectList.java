package io.reldas.core.internal.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a query's text adds to the driver's metadata: which table alias and which column each plain
 * item of the select list names. Anything more involved than {@code [alias.]column [[AS] label]} is
 * left alone.
 */
final class SelectList {
  private static final Pattern TOKEN =
      Pattern.compile(
          "--[^\\n"
              + "]*+|/\\*.*?\\*/|'[^']*+'|(?:\"[^\"]*+\")++|(?:`[^`]*+`)++|\\[[^\\]]*+]|[\\p{L}\\p{N}_$]++|\\S",
          Pattern.DOTALL);

  private static final Set<String> AFTER_FROM =
      Set.of("WHERE", "ORDER", "GROUP", "LIMIT", "FETCH", "OFFSET", "FOR", ";");

  /** A plain item; the qualifier is empty where there is none. */
  record Item(String qualifier, String column, String label) {}

  private final List<@Nullable Item> items = new ArrayList<>();
  private final Map<String, List<String>> qualifiers = new HashMap<>();
  private final boolean compound;
  private boolean hasStar;
  private String onlyTable = "";

  SelectList(String sql) {
    List<String> tokens = topLevelTokens(sql);
    compound = tokens.stream().anyMatch(token -> is(token, "UNION"));
    int at = indexOf(tokens, "SELECT", 0) + 1;
    int from = indexOf(tokens, "FROM", at);
    if (at < from && (is(tokens.get(at), "DISTINCT") || is(tokens.get(at), "ALL"))) {
      at++;
    }
    while (at < from) {
      int end = Math.min(indexOf(tokens, ",", at), from);
      addItem(tokens.subList(at, end));
      at = end + 1;
    }
    int end = from + 1;
    while (end < tokens.size() && !AFTER_FROM.contains(tokens.get(end).toUpperCase(Locale.ROOT))) {
      end++;
    }
    Item table = from < tokens.size() ? parse(tokens.subList(from + 1, end)) : null;
    if (table != null && table.qualifier.isEmpty()) {
      onlyTable = table.column;
    }
  }

  /** The item behind a result column, counted from 1; null if it is not a plain one. */
  @Nullable Item item(int index, int count, String label) {
    if (!hasStar) {
      return items.size() == count ? items.get(index - 1) : null;
    }
    List<Item> renamed =
        items.stream()
            .filter(
                item ->
                    item != null
                        && item.label.equalsIgnoreCase(label)
                        && !item.column.equalsIgnoreCase(label))
            .toList();
    return renamed.size() == 1 ? renamed.get(0) : null;
  }

  /** Whether a UNION follows the first SELECT. */
  boolean isCompound() {
    return compound;
  }

  /** The name after FROM if the query reads nothing else; otherwise empty. */
  String onlyTable() {
    return onlyTable;
  }

  /** The names that stand before this one and a dot, anywhere in the query. */
  List<String> qualifiersOf(String name) {
    return qualifiers.getOrDefault(name.toLowerCase(Locale.ROOT), List.of());
  }

  private void addItem(List<String> tokens) {
    hasStar |= !tokens.isEmpty() && tokens.get(tokens.size() - 1).equals("*");
    items.add(parse(tokens));
  }

  private static @Nullable Item parse(List<String> tokens) {
    int last = 0;
    while (last + 2 < tokens.size() && tokens.get(last + 1).equals(".")) {
      last += 2;
    }
    int rest = tokens.size() - last - 1;
    boolean plain = rest == 0 || rest == 1 || (rest == 2 && is(tokens.get(last + 1), "AS"));
    if (!plain || !isName(tokens.get(last)) || !isName(tokens.get(tokens.size() - 1))) {
      return null;
    }
    String qualifier =
        IntStream.range(0, last - 1)
            .mapToObj(i -> unquoted(tokens.get(i)))
            .collect(Collectors.joining());
    return new Item(
        qualifier.toLowerCase(Locale.ROOT),
        unquoted(tokens.get(last)),
        unquoted(tokens.get(tokens.size() - 1)));
  }

  private List<String> topLevelTokens(String sql) {
    List<String> tokens = new ArrayList<>();
    int depth = 0;
    String previous = "";
    String qualifier = "";
    for (Matcher matcher = TOKEN.matcher(sql); matcher.find(); ) {
      String token = matcher.group();
      if (token.startsWith("--") || token.startsWith("/*")) {
        continue;
      }
      if (previous.equals(".")) {
        qualifiers
            .computeIfAbsent(unquoted(token).toLowerCase(Locale.ROOT), unused -> new ArrayList<>(1))
            .add(unquoted(qualifier));
      }
      qualifier = previous;
      depth -= token.equals(")") ? 1 : 0;
      if (depth == 0) {
        tokens.add(token);
      }
      depth += token.equals("(") ? 1 : 0;
      previous = token;
    }
    return tokens;
  }

  private static int indexOf(List<String> tokens, String word, int from) {
    int at = from;
    while (at < tokens.size() && !is(tokens.get(at), word)) {
      at++;
    }
    return at;
  }

  private static boolean is(String token, String word) {
    return token.equalsIgnoreCase(word);
  }

  private static boolean isName(String token) {
    return isQuoted(token) || Character.isLetter(token.codePointAt(0)) || token.charAt(0) == '_';
  }

  private static boolean isQuoted(String token) {
    return token.length() > 1 && "\"`[".indexOf(token.charAt(0)) >= 0;
  }

  private static String unquoted(String token) {
    if (!isQuoted(token)) {
      return token;
    }
    String quote = token.substring(0, 1);
    return token.substring(1, token.length() - 1).replace(quote + quote, quote);
  }
}
