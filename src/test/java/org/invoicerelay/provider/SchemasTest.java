package org.invoicerelay.provider;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;
import java.util.Map;
import org.invoicerelay.rig.Workload;
import org.invoicerelay.support.Bundle;
import org.invoicerelay.support.Json;
import org.invoicerelay.support.YamlSchema;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;

/** The published schemas, as an editor's validator reads them. */
class SchemasTest {
    private static List<String> faults(String schema, String yaml) {
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
                .getSchema(Bundle.findPacked(schema).orElseThrow())
                .validate(Json.write(new Yaml().<Object>load(yaml)), InputFormat.JSON)
                .stream()
                .map(Object::toString)
                .toList();
    }

    @Test
    void everyPackedFileFitsItsSchemaAndATypoDoesNot() {
        Map.of(YamlSchema.PROVIDER, "mappings/*/provider.yaml", YamlSchema.PROFILE, "mappings/profiles/*.yaml")
                .forEach((schema, pattern) -> assertThat(Bundle.listPacked(pattern))
                        .isNotEmpty()
                        .allSatisfy(file -> {
                            String yaml = Bundle.findPacked(file).orElseThrow();
                            assertThat(faults(schema, yaml)).isEmpty();
                            assertThat(faults(schema, yaml + "\ncolums: {}")).isNotEmpty();
                            YamlSchema.checkKeys(schema, yaml, file);
                        }));
        Workload.CATALOGUE.mappings().values().forEach(Mapping::check);
    }
}
