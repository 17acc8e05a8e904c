package org.invoicerelay.console;

import static org.assertj.core.api.Assertions.assertThat;

import com.deque.html.axecore.selenium.AxeBuilder;
import java.io.File;
import java.io.FileFilter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.rig.Rig;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium, used as a person would: by the words on the page. */
final class Browser implements Screen {
    private static final List<Integer> WIDTHS = List.of(375, 1280);

    private final ChromeDriver driver;
    private final Path downloads;
    private int clicks;

    Browser(Path folder) {
        Path profile = folder.resolve("profile");
        downloads = folder.resolve("downloads");
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
                        "--user-data-dir=" + profile);
        options.setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .build(),
                options);
    }

    private static File onPath(String program) {
        return Stream.of(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, program))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow();
    }

    /** Opens the console of a jar that was started in the rig's home. */
    void open(Rig rig) {
        open(rig.home);
    }

    void open(Path folder) {
        Path log = folder.resolve("out.log");
        Rig.eventually(() -> {
            assertThat(log).content().contains("Console: ");
            driver.get(Files.readString(log).replaceAll("(?s).*Console: (\\S+).*", "$1") + "/");
        });
    }

    @Override
    public void open(String address) {
        driver.get(
                driver.getCurrentUrl().startsWith("http")
                        ? URI.create(address()).resolve(address).toString()
                        : address);
    }

    @Override
    public String address() {
        return driver.getCurrentUrl();
    }

    @Override
    public void reload() {
        driver.navigate().refresh();
    }

    @Override
    public void back() {
        driver.navigate().back();
    }

    @Override
    public void press(String label) {
        click(By.xpath("//*[self::a or self::button or self::strong or self::summary][starts-with(normalize-space(), '"
                + label + "')]"));
    }

    @Override
    public void unfold(String summary) {
        press(summary);
    }

    @Override
    public void tick(String label) {
        click(By.xpath("//input[@aria-label = '" + label + "'] | //label[contains(., '" + label + "')]/input"));
    }

    @Override
    public void choose(String field, String option) {
        click(By.xpath("//select[@name = '" + field + "']//option[. = \"" + option + "\"]"));
    }

    private void click(By what) {
        Rig.eventually(() -> {
            WebElement found = driver.findElement(what);
            driver.executeScript("document.addEventListener('submit', () => window.leaving = true)");
            found.click();
        });
        // The driver may return before a form's answer has come, and whatever follows would then act on the old page.
        Rig.eventually(
                () -> assertThat(driver.executeScript("return !window.leaving && document.readyState === 'complete'"))
                        .isEqualTo(true));
        clicks++;
    }

    int clicks() {
        return clicks;
    }

    @Override
    public void type(String field, String text) {
        Rig.eventually(() -> {
            WebElement found = field(field);
            if (!"file".equals(found.getDomAttribute("type"))) {
                found.clear();
            }
            found.sendKeys(text);
        });
    }

    @Override
    public String valueOf(String field) {
        return field(field).getDomProperty("value");
    }

    private WebElement field(String name) {
        return driver.findElement(
                By.xpath("//*[not(@type = 'hidden')][@name = \"" + name + "\" or @aria-label = \"" + name + "\"]"));
    }

    void paste(WebElement field, String text) {
        driver.executeScript(
                "const data = new DataTransfer(); data.setData('text/plain', arguments[1]); arguments[0].dispatchEvent(new ClipboardEvent('paste', {clipboardData: data, bubbles: true, cancelable: true}));",
                field,
                text);
    }

    List<WebElement> all(String selector) {
        return driver.findElements(By.cssSelector(selector));
    }

    @Override
    public void see(String... texts) {
        Rig.eventually(() -> assertThat(List.of(text(), text().replaceAll("\\s+", " ")))
                .anySatisfy(text -> assertThat(text).contains(texts)));
    }

    /** A batch's counts, which a row such as "F-4 withdrawn" must not pass for. */
    void seeCounts(String... counts) {
        Rig.eventually(() ->
                assertThat(all("#filters a")).extracting(WebElement::getText).contains(counts));
    }

    @Override
    public String text() {
        return driver.findElement(By.tagName("main")).getText();
    }

    Path download(String label, String extension) {
        press(label);
        FileFilter wanted = file -> file.getName().endsWith(extension);
        Rig.eventually(() -> assertThat(downloads.toFile().listFiles(wanted)).hasSize(1));
        return downloads.toFile().listFiles(wanted)[0].toPath();
    }

    /** At a phone's width and a desk's: axe-core finds nothing serious, and nothing is cut off. -Dscreenshots=FOLDER keeps pictures. */
    @Override
    public void audit(String page) {
        for (int width : WIDTHS) {
            driver.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", width, "height", 1100, "deviceScaleFactor", 1, "mobile", false));
            if (System.getProperty("screenshots") != null) {
                try {
                    Files.write(
                            Path.of(System.getProperty("screenshots"), page + "-" + width + ".png"),
                            driver.getScreenshotAs(OutputType.BYTES));
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }
            var results = new AxeBuilder().setLegacyMode(true).analyze(driver);
            assertThat(results.getPasses()).as("axe-core ran").isNotEmpty();
            assertThat(results.getViolations().stream()
                            .filter(rule -> List.of("serious", "critical").contains(rule.getImpact()))
                            .map(rule ->
                                    rule.getId() + " " + rule.getNodes().get(0).getHtml()))
                    .as("%s at %d", page, width)
                    .isEmpty();
            assertThat(driver.executeScript(
                            "return document.documentElement.scrollWidth - document.documentElement.clientWidth"))
                    .as("%s sticks out at %d", page, width)
                    .isEqualTo(0L);
        }
    }

    /** Script errors and breaches of the content policy. */
    List<String> errors() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(Object::toString)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
