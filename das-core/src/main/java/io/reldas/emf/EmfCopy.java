package io.reldas.emf;

import static java.util.Objects.requireNonNull;

import io.reldas.DasException;
import io.reldas.graph.internal.Feature;
import io.reldas.graph.internal.Graph;
import io.reldas.graph.internal.Link;
import io.reldas.graph.internal.Node;
import io.reldas.graph.internal.NodeType;
import io.reldas.graph.internal.PropertyAccess;
import io.reldas.graph.internal.value.Conversions;
import io.reldas.graph.internal.value.TextForm;
import io.reldas.graph.internal.value.Values;
import io.reldas.metadata.ValueType;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EClassifier;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.impl.DynamicEObjectImpl;
import org.eclipse.emf.ecore.xmi.XMLResource;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceImpl;
import org.jspecify.annotations.Nullable;

/** Copies one graph into a package that has the classes and features of its model, in order. */
final class EmfCopy {
  private final Graph graph;
  private final boolean forXml;
  private final List<Node> nodes;
  private final Map<EClassifier, EClassifier> classes = new HashMap<>();
  private final Map<Node, Copy> copies = new IdentityHashMap<>();
  private final Map<String, Copy> standIns = new LinkedHashMap<>();
  private final XMLResource resource = new XMIResourceImpl(URI.createURI("graph.xmi"));
  private int targets;

  /** Can be given the value of a feature that is not changeable. */
  private static final class Copy extends DynamicEObjectImpl {
    Copy(EClass eClass) {
      super(eClass);
    }

    void fill(EStructuralFeature feature, @Nullable Object value) {
      eSettingDelegate(feature).dynamicSet(this, eSettings(), feature.getFeatureID(), value);
    }
  }

  EmfCopy(Graph graph, EPackage target, boolean forXml) {
    this.graph = graph;
    this.forXml = forXml;
    this.nodes = graph.root.subtree();
    List<EClassifier> own = graph.getMetadata().ePackage().getEClassifiers();
    for (int i = 0; i < own.size(); i++) {
      classes.put(own.get(i), target.getEClassifiers().get(i));
    }
  }

  /** The number of levels beneath the root. */
  int depth() {
    int depth = 0;
    for (Node at = nodes.get(nodes.size() - 1).getContainer(); at != null; at = at.getContainer()) {
      depth++;
    }
    return depth;
  }

  XMLResource run() {
    resource.setEncoding("UTF-8");
    nodes.forEach(node -> copies.put(node, create(node.type())));
    nodes.forEach(node -> copyColumns(node, copyOf(node)));
    // Leaves first: EMF walks up to the top whenever an object gets a container.
    for (int i = nodes.size() - 1; i >= 0; i--) {
      copyLists(nodes.get(i));
    }
    resource.getContents().add(copyOf(graph.root));
    resource.getContents().addAll(standIns.values());
    return resource;
  }

  private Copy create(NodeType type) {
    return new Copy((EClass) requireNonNull(classes.get(type.getEClass())));
  }

  private Copy copyOf(Node node) {
    return requireNonNull(copies.get(node));
  }

  private void copyLists(Node node) {
    Copy copy = copyOf(node);
    for (Feature list : node.type().lists) {
      List<Copy> children = node.children(list).stream().map(this::copyOf).toList();
      if (!children.isEmpty()) {
        copy.eSet(
            copy.eClass().getEStructuralFeature(list.getIndex()),
            list.isMany() ? children : children.get(0));
      }
    }
  }

  private void copyColumns(Node node, Copy copy) {
    for (Feature feature : node.type().features) {
      EStructuralFeature target = copy.eClass().getEStructuralFeature(feature.getIndex());
      if (!feature.isContainment() && PropertyAccess.isSet(node, feature)) {
        copy.fill(
            target,
            feature.kind == Feature.Kind.REFERENCE
                ? reference(node, feature)
                : value(node, feature, target));
      }
    }
  }

  private @Nullable Object value(Node node, Feature feature, EStructuralFeature target) {
    Object value = PropertyAccess.plain(node, feature);
    if (value == null) {
      return null;
    }
    Class<?> wanted = target.getEType().getInstanceClass();
    if (wanted == String.class) {
      return checked(TextForm.of(value), node, feature);
    }
    ValueType declared = feature.getValueType();
    Object converted = Conversions.tryConvert(value, declared);
    if (!wanted.isInstance(converted)) {
      throw refusal(
          node,
          feature,
          Values.describe(value)
              + " is not "
              + Conversions.expectation(declared)
              + "; declare the column as string or any");
    }
    return converted;
  }

  /** Control characters need XML 1.1, and no version has U+0000, U+FFFE or U+FFFF. */
  private String checked(String text, Node node, Feature feature) {
    for (int i = 0; forXml && i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == 0 || c >= 0xFFFE) {
        throw refusal(node, feature, "XML cannot hold the character U+%04X".formatted((int) c));
      }
      if (c < ' ' && c != '\t' && c != '\n' && c != '\r') {
        resource.setXMLVersion("1.1");
      }
    }
    return text;
  }

  private @Nullable EObject reference(Node node, Feature feature) {
    Link link = feature.link();
    Copy loaded = copies.get(node.target(link));
    if (loaded != null) {
      // Without an id, EMF would spell out the whole path at each reference.
      if (resource.getID(loaded) == null) {
        resource.setID(loaded, "_" + ++targets);
      }
      return loaded;
    }
    Node keyOnly = new Node(graph.extent(link.to));
    String by = link.isToPrimaryKey() ? link.to.getName() : link.targetNames();
    StringJoiner id = new StringJoiner(",", encoded(by) + "(", ")");
    for (int i = 0; i < link.columns.length; i++) {
      Object held = node.slot(link.columns[i]);
      if (held == Values.NULL) {
        return null;
      }
      Object part = PropertyAccess.column(node.type(), link.columns[i], held);
      if (part == null) {
        throw refusal(node, feature, "it refers to a new object that has been deleted");
      }
      keyOnly.load(link.targetColumns[i], held);
      id.add(encoded(TextForm.of(part)));
    }
    Copy standIn = standIns.get(id.toString());
    if (standIn == null) {
      standIn = create(link.to);
      standIns.put(id.toString(), standIn);
      resource.setID(standIn, id.toString());
      copyColumns(keyOnly, standIn);
    }
    return standIn;
  }

  private static String encoded(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }

  private static DasException refusal(Node node, Feature feature, String reason) {
    return new DasException("Cannot give " + feature + " of " + node + " to EMF: " + reason);
  }
}
