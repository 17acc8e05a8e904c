package org.invoicerelay;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.lang.ArchRule;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.invoicerelay.provider.Mapping;
import org.invoicerelay.provider.Steps;
import org.junit.jupiter.api.Test;

/** In the tree of a provider.yaml, a misspelt key is silently absent. So the product reads the records. */
class ProviderFileTest {
    private static final String PROVIDER = "org.invoicerelay.provider";
    private static final Set<String> TREES = Set.of("fact", "factsOf", "facts", "yaml");
    private static final ArchRule RULE = noClasses()
            .that()
            .resideOutsideOfPackage(PROVIDER + "..")
            .should()
            .accessTargetWhere(
                    DescribedPredicate.describe("it gives the tree of a provider.yaml", ProviderFileTest::givesATree));

    private static boolean givesATree(JavaAccess<?> access) {
        return access.getTargetOwner().getPackageName().startsWith(PROVIDER) && TREES.contains(access.getName());
    }

    @Test
    void onlyTheProviderPackageReadsTheTree() {
        RULE.check(new ClassFileImporter()
                .importUrl(Mapping.class.getProtectionDomain().getCodeSource().getLocation()));
    }

    @Test
    void theRuleFindsEachWayToTheTree() {
        List<String> found = RULE.evaluate(new ClassFileImporter().importClasses(Offender.class))
                .getFailureReport()
                .getDetails();

        assertThat(found).hasSize(5);
        assertThat(String.join("\n", found))
                .contains("Mapping.fact(", "Mapping.factsOf(", "Auth.yaml(", "ProviderFile.yaml(", "Step.facts(");
    }

    static final class Offender {
        List<JsonNode> calls(Mapping mapping) {
            return List.of(
                    mapping.fact("in-oder"),
                    mapping.factsOf(mapping.operation("invoice.create")),
                    mapping.auth().yaml(),
                    mapping.file().yaml());
        }

        Function<Steps.Step, JsonNode> refers() {
            return Steps.Step::facts;
        }
    }
}
