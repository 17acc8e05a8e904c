package org.invoicerelay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Modifier;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;

/** Users' routes and code may name any class that a release let them reach. */
class ReleasedClassesTest {
    @Test
    void everyPublicClassOfTheReleaseIsStillPublicUnderItsName() throws IOException {
        List<String> released = new ClassPathResource("released/d5d4acd-classes.txt")
                .getContentAsString(UTF_8)
                .lines()
                .toList();

        assertThat(released).contains("org.invoicerelay.ledger.Ledger", "org.invoicerelay.app.Engine$Mode");
        assertThat(released.stream().filter(name -> !isPublic(name)))
                .as("classes that are gone or no longer public")
                .isEmpty();
    }

    private static boolean isPublic(String name) {
        try {
            return Modifier.isPublic(Class.forName(name, false, ReleasedClassesTest.class.getClassLoader())
                    .getModifiers());
        } catch (ClassNotFoundException e) {
            return false;
        }
    }
}
