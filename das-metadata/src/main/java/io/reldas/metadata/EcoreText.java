package io.reldas.metadata;

import static java.util.Objects.requireNonNullElse;

import io.reldas.DasException;
import io.reldas.metadata.internal.Names;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EClass;
import org.eclipse.emf.ecore.EClassifier;
import org.eclipse.emf.ecore.ENamedElement;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.EcorePackage;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.emf.ecore.xmi.XMLLoad;
import org.eclipse.emf.ecore.xmi.XMLResource;
import org.eclipse.emf.ecore.xmi.impl.EcoreResourceFactoryImpl;
import org.eclipse.emf.ecore.xmi.impl.SAXXMIHandler;
import org.eclipse.emf.ecore.xmi.impl.XMILoadImpl;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceImpl;
import org.xml.sax.InputSource;
import org.xml.sax.helpers.DefaultHandler;

/** An Ecore package to and from the XML of an {@code .ecore} file. */
final class EcoreText {
  // Never opened. Only against an absolute URI does EMF write references without a file name.
  private static final URI FILE = URI.createURI("das:/model.ecore");

  private EcoreText() {}

  static String write(EPackage original) {
    EPackage copy = EcoreUtil.copy(original);
    makeIdentifiers(copy.getEClassifiers());
    for (EClassifier classifier : copy.getEClassifiers()) {
      if (classifier instanceof EClass eClass) {
        makeIdentifiers(eClass.getEStructuralFeatures());
        eClass.getEStructuralFeatures().forEach(EcoreText::makeLoadable);
      } else {
        // Stock EMF cannot parse a java.time value, a UUID or a list, so in a file they are text.
        classifier.setInstanceClassName(String.class.getName());
      }
    }
    XMLResource resource = (XMLResource) new EcoreResourceFactoryImpl().createResource(FILE);
    resource.getContents().add(copy);
    StringWriter text = new StringWriter();
    try {
      resource.save(text, Map.of(XMLResource.OPTION_LINE_DELIMITER, "\n"));
    } catch (IOException | RuntimeException e) {
      throw new DasException("The model cannot be written as XML: " + e.getMessage(), e);
    }
    return text.toString();
  }

  static EPackage read(String text, Problems problems) {
    XMLResource resource = new SelfContainedResource();
    try {
      resource.load(
          new InputSource(new StringReader(text)),
          Map.of(
              XMLResource.OPTION_PARSER_FEATURES,
              Map.of("http://apache.org/xml/features/disallow-doctype-decl", true),
              XMLResource.OPTION_PARSER_PROPERTIES,
              Map.of("jdk.xml.maxElementDepth", JsonText.DEEPEST),
              XMLResource.OPTION_DEFER_IDREF_RESOLUTION,
              true));
    } catch (IOException | RuntimeException e) {
      Throwable cause = requireNonNullElse(e.getCause(), e);
      throw problems.fatal("top level", "not a valid .ecore file: " + cause.getMessage());
    }
    if (resource.getContents().size() == 1
        && resource.getContents().get(0) instanceof EPackage ePackage) {
      return ePackage;
    }
    throw problems.fatal("top level", "an .ecore file must hold exactly one EPackage");
  }

  private static void makeLoadable(EStructuralFeature feature) {
    if (!feature.isChangeable()) {
      feature.setChangeable(true);
      EcoreVocabulary.annotate(feature, EcoreVocabulary.READ_ONLY, true);
    }
  }

  /** EMF wants Java identifiers that differ by more than case and underscores. */
  private static void makeIdentifiers(List<? extends ENamedElement> siblings) {
    Set<String> taken = new HashSet<>();
    Predicate<String> claim = name -> taken.add(Names.fold(name.replace("_", "")));
    List<ENamedElement> unfit = new ArrayList<>();
    for (ENamedElement element : siblings) {
      if (!identifier(element.getName()).equals(element.getName())
          || !claim.test(element.getName())) {
        unfit.add(element);
      }
    }
    for (ENamedElement element : unfit) {
      EcoreVocabulary.annotate(element, EcoreVocabulary.EXACT_NAME, element.getName());
      element.setName(Names.unique(identifier(element.getName()), claim));
    }
  }

  private static String identifier(String name) {
    String word = name.replaceAll("[^\\p{L}\\p{Nd}_]|[^\\x00-\\uFFFF]", "_");
    return Character.isDigit(word.charAt(0)) ? "_" + word : word;
  }

  /** Belongs to no resource set and knows only Ecore's namespace, so it loads nothing else. */
  private static final class SelfContainedResource extends XMIResourceImpl {
    SelfContainedResource() {
      super(FILE);
    }

    @Override
    protected XMLLoad createXMLLoad() {
      return new XMILoadImpl(createXMLHelper()) {
        @Override
        protected DefaultHandler makeDefaultHandler() {
          return new SAXXMIHandler(resource, helper, options) {
            @Override
            protected EPackage getPackageForURI(String namespace) {
              if (!EcorePackage.eNS_URI.equals(namespace)) {
                throw new DasException("the namespace " + namespace + " is not Ecore's");
              }
              return EcorePackage.eINSTANCE;
            }
          };
        }
      };
    }
  }
}
