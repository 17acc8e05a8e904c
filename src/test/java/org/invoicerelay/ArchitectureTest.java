package org.invoicerelay;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.Product.CLASSES;
import static org.invoicerelay.rig.Product.SOURCE;
import static org.invoicerelay.rig.Product.sources;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.rig.Workload;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String LEDGER = "org.invoicerelay.ledger";

    @Test
    void dependenciesPointOneWay() {
        slices().matching("org.invoicerelay.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theLedgersPartsFormNoCycle() {
        slices().matching(LEDGER + ".internal.(*)..").should().beFreeOfCycles().check(CLASSES);
        noClasses()
                .that()
                .resideInAPackage(LEDGER + "..")
                .and()
                .areNotAssignableTo(Ledger.class)
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Ledger.class)
                .check(CLASSES);
    }

    /** An entry point is a class that holds the ledger's store or database. The others at the top are values. */
    @Test
    void theLedgersPartsUseNoEntryPoint() {
        DescribedPredicate<JavaClass> entryPoints = DescribedPredicate.describe(
                "are entry points",
                type -> type.getPackageName().equals(LEDGER)
                        && type.getFields().stream()
                                .anyMatch(field ->
                                        field.getRawType().getPackageName().contains(".internal.")));
        assertThat(CLASSES.that(entryPoints)).hasSizeGreaterThan(20);
        noClasses()
                .that()
                .resideInAPackage(LEDGER + ".internal..")
                .should()
                .dependOnClassesThat(entryPoints)
                .check(CLASSES);
    }

    @Test
    void theRestOfTheProductUsesOnlyTheLedgersEntryPointsAndValues() {
        noClasses()
                .that()
                .resideOutsideOfPackage(LEDGER + "..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage(LEDGER + ".internal..")
                .check(CLASSES);
    }

    @Test
    void allOfTheLedgersSqlIsInStorage() throws IOException {
        noClasses()
                .that()
                .resideInAPackage(LEDGER + "..")
                .and()
                .resideOutsideOfPackage("..storage")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.sql", "javax.sql")
                .check(CLASSES);
        assertThat(ledgerFilesWith("\\b(SELECT|INSERT|UPDATE|DELETE|WHERE)\\b"))
                .isNotEmpty()
                .allMatch(file -> file.getParent().endsWith("storage"));
    }

    /** A migration runs alone, so it needs no version. */
    @Test
    void oneClassUpdatesDocuments() throws IOException {
        assertThat(ledgerFilesWith("UPDATE document |set\\(\\s*\"document\""))
                .extracting(file -> file.getFileName().toString())
                .containsExactlyInAnyOrder("DocumentTable.java", "Backfill.java");
    }

    private static List<Path> ledgerFilesWith(String regex) throws IOException {
        List<Path> found = new ArrayList<>();
        for (Path file : sources()) {
            String code = Files.readString(file).replaceAll("(?s)/\\*.*?\\*/", "");
            if (file.startsWith(SOURCE.resolve("ledger"))
                    && Pattern.compile(regex).matcher(code).find()) {
                found.add(file);
            }
        }
        return found;
    }

    @Test
    void theSandboxSharesNoMappingCodeWithTheProduct() {
        noClasses()
                .that()
                .resideInAPackage("..sandbox..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.invoicerelay.provider..",
                        "org.invoicerelay.document..",
                        "org.invoicerelay.cell..",
                        "com.schibsted..")
                .check(CLASSES);
    }

    @Test
    void readingKnowsNeitherTheLedgerNorCamel() {
        noClasses()
                .that()
                .resideInAnyPackage("..table..", "..cell..", "..profile..", "..intake..", "..provider..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.invoicerelay.ledger..", "org.apache.camel..")
                .check(CLASSES);
    }

    @Test
    void onlyAVendorsOwnPackagesNameIt() throws IOException {
        Pattern vendor = Pattern.compile(
                "(?i:\\b(" + String.join("|", Workload.CATALOGUE.mappings().keySet()) + "))(?![a-z])");
        for (Path file : sources()) {
            String code = Files.readString(file).replaceAll("(?s)/\\*.*?\\*/|//[^\n]*", "");
            assertThat(vendor.matcher(code).results().map(found -> found.group().toLowerCase(Locale.ROOT)))
                    .as("%s", file)
                    .allMatch(name -> file.getParent().endsWith(name));
        }
    }

    @Test
    void everyPackageIsCheckedForNullness() throws IOException {
        assertThat(sources())
                .isNotEmpty()
                .allSatisfy(file -> assertThat(file.resolveSibling("package-info.java"))
                        .content()
                        .contains("@NullMarked"));
    }
}
