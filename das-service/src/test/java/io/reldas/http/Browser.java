package io.reldas.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The Chromium of {@code -Ddas.chromium}, used as a person would use the editor. */
final class Browser implements AutoCloseable {
  private static final java.util.logging.Logger SELENIUM_LOG =
      java.util.logging.Logger.getLogger("org.openqa.selenium");

  private final ChromeDriver driver;

  Browser() {
    // Selenium warns that it has no typed DevTools binding for this browser; none is used.
    SELENIUM_LOG.setLevel(java.util.logging.Level.SEVERE);
    Path chromium = Path.of(Tools.need("das.chromium"));
    ChromeOptions options = new ChromeOptions().setBinary(chromium.toFile());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    // Given the driver's path, Selenium downloads nothing.
    String chromedriver =
        System.getProperty("das.chromedriver", chromium.resolveSibling("chromedriver").toString());
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(new File(chromedriver)).build(),
            options);
  }

  /** Opens a window, and returns its handle. */
  String open(URI address) {
    driver.switchTo().newWindow(WindowType.WINDOW);
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 1360, "height", 780, "deviceScaleFactor", 1, "mobile", false));
    driver.get(address.toString());
    settle();
    return driver.getWindowHandle();
  }

  void switchTo(String window) {
    driver.switchTo().window(window);
  }

  void reload() {
    driver.navigate().refresh();
    settle();
  }

  void click(String selector) {
    awaitElement(selector);
    new Actions(driver).click(driver.findElement(By.cssSelector(selector))).perform();
    settle();
  }

  /** Clicks the first cell, or view, with just this text. */
  void clickText(String text) {
    WebElement found =
        (WebElement)
            driver.executeScript(
                "return [...document.querySelectorAll('.cell, #views button')].find(e =>"
                    + " e.textContent === arguments[0])",
                text);
    assertThat(found).as(text).isNotNull();
    new Actions(driver).click(found).perform();
    settle();
  }

  void type(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
    settle();
  }

  void press(Keys modifier, CharSequence key) {
    new Actions(driver).keyDown(modifier).sendKeys(key).keyUp(modifier).perform();
    settle();
  }

  /** Replaces the text of a cell. */
  void edit(String from, String to) {
    clickText(from);
    type(to, Keys.ENTER);
  }

  /** Saves by keyboard, where no conflict is expected. */
  void save() {
    press(Keys.CONTROL, "s");
    awaitElement("#review");
    type(Keys.ENTER);
    awaitElement("#notice div");
    assertThat(text("#notice")).startsWith("Saved");
  }

  List<String> texts(String selector) {
    List<?> texts =
        (List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)",
                selector);
    return texts.stream().map(String::valueOf).toList();
  }

  String text(String selector) {
    awaitElement(selector);
    return texts(selector).get(0);
  }

  void awaitElement(String selector) {
    Tools.await(selector, () -> !texts(selector).isEmpty() || !texts("#notice .error").isEmpty());
    assertThat(texts(selector))
        .as("%s, with the notice %s", selector, texts("#notice"))
        .isNotEmpty();
  }

  Object run(String script) {
    return driver.executeScript(script);
  }

  /** Script errors and policy violations since the last call. A refused request is neither. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches(".*(responded with a status of 4|\\[DOM\\]).*"))
        .toList();
  }

  /** Keeps a picture if {@code -Ddas.screenshots} names a folder. */
  void photograph(String name) {
    String folder = System.getProperty("das.screenshots");
    try {
      if (folder != null) {
        Files.write(
            Files.createDirectories(Path.of(folder)).resolve(name + ".png"),
            driver.getScreenshotAs(OutputType.BYTES));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Closes all windows but the first, empty one. */
  void closeWindows() {
    List<String> windows = List.copyOf(driver.getWindowHandles());
    windows.stream().skip(1).forEach(window -> driver.switchTo().window(window).close());
    driver.switchTo().window(windows.get(0));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private void settle() {
    Tools.await("the editor", () -> !texts("body[aria-busy=false], dialog[open]").isEmpty());
  }
}
