package org.invoicerelay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.invoicerelay.document.Reason;
import org.invoicerelay.ledger.internal.dispatch.Conflict;
import org.invoicerelay.rig.Product;
import org.invoicerelay.rig.Rig;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;

/** Users' routes and code may name any class that a release let them reach, so such a class can never be taken back. */
class PublicTypesTest {
    private static final String API = "org\\.invoicerelay\\.(component|testkit|provider|document)";

    @Test
    void everyPublicClassOfTheReleaseIsStillPublicUnderItsName() throws IOException {
        Set<String> present = Product.CLASSES.stream()
                .filter(PublicTypesTest::isPublic)
                .map(JavaClass::getName)
                .collect(toSet());

        assertThat(released()).contains("org.invoicerelay.ledger.Ledger", "org.invoicerelay.app.Engine$Mode");
        assertThat(released().stream().filter(name -> !present.contains(name)))
                .as("classes that are gone or no longer public")
                .isEmpty();
    }

    @Test
    void everyNewPublicTypeIsApiOrInternal() throws IOException {
        assertThat(neitherApiNorInternal(Product.CLASSES))
                .as("make these package-private, or move them to a package named internal")
                .isEmpty();
    }

    @Test
    void theRuleFindsSuchAType() throws IOException {
        JavaClasses some = new ClassFileImporter().importClasses(Rig.class, Reason.class, Conflict.class, getClass());

        assertThat(neitherApiNorInternal(some)).containsExactly(Rig.class.getName());
    }

    private static List<String> neitherApiNorInternal(JavaClasses classes) throws IOException {
        Set<String> released = released();
        return classes.stream()
                .filter(PublicTypesTest::isPublic)
                .filter(type -> !type.getPackageName().matches(API + "|.*\\.internal(\\..*)?"))
                .map(JavaClass::getName)
                .filter(name -> !released.contains(name))
                .toList();
    }

    private static boolean isPublic(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(PublicTypesTest::isPublic).orElse(true);
    }

    private static Set<String> released() throws IOException {
        return new ClassPathResource("released/8e42db5-classes.txt")
                .getContentAsString(UTF_8)
                .lines()
                .collect(toSet());
    }
}
