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
 * Does for {@code java -jar} what the launcher does with an option. On two cores, Java's optimising compiler takes one of them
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
            Path file = Files.createTempFile("invoice-relay-compiler", ".json");
            file.toFile().deleteOnExit();
            Files.writeString(file, DIRECTIVE, UTF_8);
            ManagementFactory.getPlatformMBeanServer()
                    .invoke(
                            new ObjectName("com.sun.management:type=DiagnosticCommand"),
                            "compilerDirectivesAdd",
                            new Object[] {new String[] {file.toString()}},
                            new String[] {String[].class.getName()});
            Files.delete(file);
        } catch (IOException | JMException | RuntimeException e) {
            LoggerFactory.getLogger(QuickCompiler.class).debug("This Java keeps its own choice of compiler", e);
        }
    }
}
