package org.invoicerelay.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.management.JMException;
import javax.management.ObjectName;
import org.slf4j.LoggerFactory;

/**
 * Keeps {@code java -jar} to the quick compiler, unless an option has chosen, as the launcher's do. On two cores, Java's optimising compiler takes one of them
 * for most of a batch, and requests then wait for the other.
 */
final class QuickCompiler {
    private static final String DIRECTIVE = "[{match: \"*.*\", c2: {Exclude: true}}]";

    private QuickCompiler() {}

    static void chooseFor(String[] arguments) {
        if (arguments.length > 0
                && List.of("send", "replay").contains(arguments[0])
                && Runtime.getRuntime().availableProcessors() <= 2) {
            Thread thread = new Thread(QuickCompiler::choose, "choose-compiler");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static void choose() {
        if (ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .anyMatch(option -> option.startsWith("-XX:") && option.contains("Tiered"))) {
            return;
        }
        try {
            excludeOptimisingCompiler(Path.of(System.getProperty("java.io.tmpdir")));
        } catch (IOException | JMException | RuntimeException e) {
            LoggerFactory.getLogger(QuickCompiler.class).debug("This Java keeps its own choice of compiler", e);
        }
    }

    /** Java takes a directive only from a file. */
    static void excludeOptimisingCompiler(Path folder) throws IOException, JMException {
        Path file = Files.createTempFile(folder, "invoice-relay-compiler", ".json");
        try {
            Files.writeString(file, DIRECTIVE, UTF_8);
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "compilerDirectivesAdd",
                            new Object[] {new String[] {"\"" + file + "\""}},
                            new String[] {String[].class.getName()});
        } finally {
            Files.delete(file);
        }
    }
}
