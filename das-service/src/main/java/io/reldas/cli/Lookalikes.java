package io.reldas.cli;

import io.reldas.graph.ChangeSummary;
import io.reldas.graph.ChangeType;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.graph.Setting;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Finds edits that only change how accents are encoded. Some tools do that to a whole file, and no
 * one can see it in a list of changes.
 */
final class Lookalikes {
  private Lookalikes() {}

  /** A sentence that names the first such edit, if there is any. */
  static Optional<String> describe(DataGraph graph) {
    ChangeSummary changes = graph.getChangeSummary();
    List<String> places = new ArrayList<>();
    for (DataObject object : changes.getChangedDataObjects()) {
      if (changes.getChangeType(object) == ChangeType.MODIFICATION) {
        for (Setting old : changes.getOldValues(object)) {
          if (old.value() instanceof String before
              && object.get(old.property().getIndex()) instanceof String after
              && !before.equals(after)
              && composed(before).equals(composed(after))) {
            places.add(old.property().getName() + " of " + object);
          }
        }
      }
    }
    return places.stream()
        .findFirst()
        .map(
            first ->
                "Only the Unicode form of the text has changed in "
                    + first
                    + (places.size() > 1 ? " and " + (places.size() - 1) + " more" : "")
                    + ", as when a tool normalizes a file. Undo that, or apply with"
                    + " --allow-normalized");
  }

  private static String composed(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFC);
  }
}
