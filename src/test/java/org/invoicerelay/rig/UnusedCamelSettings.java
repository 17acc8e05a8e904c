package org.invoicerelay.rig;

import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;

/**
 * Leaves out the auto-configurations that only pass {@code camel.*} properties to Camel's components, languages and
 * vaults. No test sets those, and they are half of the beans. The tests through the jar and the example keep them.
 */
public final class UnusedCamelSettings implements AutoConfigurationImportFilter {
    @Override
    public boolean[] match(String[] classes, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[classes.length];
        for (int i = 0; i < classes.length; i++) {
            kept[i] = classes[i] != null
                    && !classes[i].matches("org\\.apache\\.camel\\.(component|language|spring\\.boot\\.vault)\\..*");
        }
        return kept;
    }
}
