package org.invoicerelay.trial;

import java.nio.file.Path;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@EnabledIfSystemProperty(named = "slow", matches = "true")
class VendorsIT {
    @ParameterizedTest
    @ValueSource(strings = {"stripe", "xero", "quickbooks"})
    void aSmallTrial(String type, @TempDir Path home) throws Exception {
        VendorTrial.run(home, type, 150, 2);
    }
}
