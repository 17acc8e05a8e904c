package org.invoicerelay.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BundleTest {
    private static final String FILE = "mappings/byl/provider.yaml";

    @TempDir
    Path home;

    @Test
    void oneReadersChangeToAPackedFileReachesNoOther() {
        new Bundle(home).readYaml(FILE).withObject("/operations").put("made.up", "yes");

        assertThat(new Bundle(home).readYaml(FILE).path("operations").fieldNames())
                .toIterable()
                .contains("invoice.create")
                .doesNotContain("made.up");
    }

    @Test
    void anOverrideWinsThoughThePackedFileWasReadBefore() throws IOException {
        Bundle bundle = new Bundle(home);
        bundle.readYaml(FILE);
        Files.createDirectories(home.resolve(FILE).getParent());
        Files.writeString(home.resolve(FILE), "currency: XTS");

        assertThat(bundle.readYaml(FILE)).hasToString("{\"currency\":\"XTS\"}");
    }
}
