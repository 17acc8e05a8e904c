package org.invoicerelay.rig;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.cli.InvoiceRelay;

/** The product's classes and sources, for the tests of its structure. */
public final class Product {
    public static final Path SOURCE = Path.of("src/main/java/org/invoicerelay");
    public static final JavaClasses CLASSES = new ClassFileImporter()
            .importUrl(InvoiceRelay.class.getProtectionDomain().getCodeSource().getLocation());

    private Product() {}

    public static List<Path> sources() throws IOException {
        try (Stream<Path> files = Files.walk(SOURCE)) {
            return files.filter(Files::isRegularFile).toList();
        }
    }
}
