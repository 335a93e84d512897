package io.reldas.graph.internal;

import io.reldas.DasException;
import io.reldas.graph.DataGraph;
import io.reldas.graph.DataObject;
import io.reldas.graph.Property;
import io.reldas.graph.Type;
import io.reldas.graph.internal.json.DocumentWriter;
import io.reldas.graph.internal.store.Proxies;
import io.reldas.graph.internal.value.Values;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A data object: its slots and its place. What they mean is in {@link PropertyAccess}. */
@SuppressWarnings("serial") // It is serialized through its graph's stored form.
public final class Node implements DataObject {
  public final Extent extent;

  /** The columns (see {@link Values}), then each containment's list once it has been needed. */
  public final @Nullable Object[] slots;

  /** Null while the object is as the database has it, or is outside the graph and has no row. */
  public @Nullable Change change;

  /** Whether the root reaches this object. */
  public boolean live;

  /** Whether its row once existed, so that its values are the database's own. */
  public boolean revived;

  BlockList.@Nullable Block block;

  /** An object with nothing set, in no list. */
  public Node(Extent extent) {
    this.extent = extent;
    this.slots = new Object[extent.type.width + extent.type.lists.size()];
  }

  public NodeType type() {
    return extent.type;
  }

  public Graph graph() {
    return extent.graph;
  }

  /** The list that holds this object, or null. */
  public @Nullable ChildList list() {
    return block == null ? null : (ChildList) block.list;
  }

  /** One of this object's lists. */
  public ChildList list(Feature containment) {
    if (slots[containment.slot] instanceof ChildList list) {
      return list;
    }
    ChildList list = new ChildList(this, containment);
    slots[containment.slot] = list;
    return list;
  }

  /** A copy of the contents of one of this object's lists. */
  public List<Node> children(Feature containment) {
    return slots[containment.slot] instanceof ChildList list ? list.nodes() : List.of();
  }

  /** This object and all it contains, containers first. */
  public List<Node> subtree() {
    List<Node> nodes = new ArrayList<>(List.of(this));
    for (int i = 0; i < nodes.size(); i++) {
      Node node = nodes.get(i);
      for (Feature containment : node.type().lists) {
        nodes.addAll(node.children(containment));
      }
    }
    return nodes;
  }

  /** A copy of the column slots. */
  public @Nullable Object[] columns() {
    return Arrays.copyOf(slots, type().width);
  }

  /** The slots as the database has them, not to be altered; null if the object has no row. */
  public @Nullable Object @Nullable [] baseline() {
    return change != null ? change.original : live ? slots : null;
  }

  /** The list that the database has this object in; null if it has no row. */
  public @Nullable ChildList home() {
    return change != null ? change.home : live ? list() : null;
  }

  /** The current key as a hash key; null if it is incomplete. */
  public @Nullable Object key() {
    return key(type().key);
  }

  /** The same for any of the type's {@link NodeType#keys}. */
  public @Nullable Object key(int[] columns) {
    return Values.key(slots, columns);
  }

  /** The key of its row as a hash key; null if it has no row. */
  public @Nullable Object storedKey() {
    return storedKey(type().key);
  }

  /** The same for any of the type's {@link NodeType#keys}. */
  public @Nullable Object storedKey(int[] columns) {
    @Nullable Object[] baseline = baseline();
    return baseline == null ? null : Values.key(baseline, columns);
  }

  @Override
  public @Nullable Object get(String path) {
    return Paths.resolve(this, path).get();
  }

  @Override
  public @Nullable Object get(int propertyIndex) {
    return PropertyAccess.get(this, feature(propertyIndex));
  }

  @Override
  @SuppressWarnings("unchecked") // The class of int is a Class<Integer>, and so on.
  public <T> @Nullable T get(String path, Class<T> type) {
    return type.isPrimitive()
        ? required(path, (Class<T>) MethodType.methodType(type).wrap().returnType())
        : Paths.resolve(this, path).get(type);
  }

  @Override
  public int getInt(String path) {
    return required(path, Integer.class);
  }

  @Override
  public long getLong(String path) {
    return required(path, Long.class);
  }

  @Override
  public double getDouble(String path) {
    return required(path, Double.class);
  }

  @Override
  public float getFloat(String path) {
    return required(path, Float.class);
  }

  @Override
  public boolean getBoolean(String path) {
    return required(path, Boolean.class);
  }

  @Override
  public @Nullable DataObject getDataObject(String path) {
    return Paths.resolve(this, path).object();
  }

  @Override
  public List<DataObject> getList(String path) {
    ChildList list = Paths.resolve(this, path).list();
    if (!list.feature.isMany()) {
      throw new DasException(list.feature + " holds a single object; use getDataObject");
    }
    return list;
  }

  @Override
  public void set(String path, @Nullable Object value) {
    Paths.resolve(this, path).set(value);
  }

  @Override
  public void set(int propertyIndex, @Nullable Object value) {
    PropertyAccess.set(this, feature(propertyIndex), value);
  }

  @Override
  public boolean isSet(String path) {
    Place place = Paths.tryResolve(this, path);
    return place != null && place.isSet();
  }

  @Override
  public void unset(String path) {
    Paths.resolve(this, path).unset();
  }

  @Override
  public Node createDataObject(String path) {
    return graph().tree.create(Paths.resolve(this, path).list());
  }

  @Override
  public void delete() {
    if (type().isRoot()) {
      throw new DasException("The root cannot be deleted; unset or clear its lists");
    }
    graph().tree.remove(this);
  }

  @Override
  public DataObject copy(boolean keepKeys) {
    return Copies.of(this, keepKeys);
  }

  @Override
  public String toJson() {
    return DocumentWriter.toJson(this);
  }

  @Override
  public @Nullable Node getContainer() {
    ChildList list = list();
    return list == null ? null : list.owner;
  }

  @Override
  public @Nullable Property getContainmentProperty() {
    ChildList list = list();
    return list == null ? null : list.feature;
  }

  @Override
  public Type getType() {
    return type();
  }

  @Override
  public DataGraph getDataGraph() {
    return graph();
  }

  @Override
  public String toString() {
    return Labels.of(this);
  }

  private Object writeReplace() {
    return Proxies.of(this);
  }

  private void readObject(@SuppressWarnings("unused") ObjectInputStream in)
      throws InvalidObjectException {
    throw new InvalidObjectException("An object is read only through its stored form");
  }

  private <T> T required(String path, Class<T> type) {
    T value = get(path, type);
    if (value == null) {
      throw new DasException(
          Values.describe(path)
              + " of "
              + this
              + " is "
              + (isSet(path) ? "null" : "unset")
              + " or not yet generated; read it with get(path, "
              + type.getSimpleName()
              + ".class), which may give null");
    }
    return value;
  }

  private Feature feature(int index) {
    List<Feature> features = type().features;
    if (index < 0 || index >= features.size()) {
      throw new DasException(
          type().getName()
              + " has "
              + features.size()
              + " properties, counted from 0; there is none at "
              + index);
    }
    return features.get(index);
  }
}
