package io.reldas.benchmarks;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;

/** Java serialization of a list, which is how a web session stores the peers' objects. */
final class Serialization {
  private Serialization() {}

  static byte[] write(List<?> objects) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream output = new ObjectOutputStream(bytes)) {
      output.writeObject(new ArrayList<>(objects));
    }
    return bytes.toByteArray();
  }

  static <T> List<T> read(byte[] stored, Class<T> type) throws IOException, ClassNotFoundException {
    try (ObjectInputStream input = new ObjectInputStream(new ByteArrayInputStream(stored))) {
      return ((List<?>) input.readObject()).stream().map(type::cast).toList();
    }
  }
}
