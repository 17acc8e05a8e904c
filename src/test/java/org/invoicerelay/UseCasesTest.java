package org.invoicerelay;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.invoicerelay.rig.Product.CLASSES;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.internal.storage.Database;
import org.junit.jupiter.api.Test;

/** Commands and controllers parse and show. What they change, they change through a use case. */
class UseCasesTest {

    private static final Set<String> WRITERS = writers();
    private static final DescribedPredicate<JavaAccess<?>> WRITES = DescribedPredicate.describe(
            "the target writes to the ledger",
            access -> WRITERS.contains(access.getTarget().getFullName()));

    /** The ledger's methods from which a transaction can be reached. A call in a lambda counts for the method around it. */
    private static Set<String> writers() {
        Set<String> found = new HashSet<>();
        Deque<JavaCodeUnit> next = new ArrayDeque<>(CLASSES.get(Database.class).getMethods().stream()
                .filter(method -> method.getName().equals("write"))
                .toList());
        while (!next.isEmpty()) {
            JavaCodeUnit unit = next.pop();
            if (unit.getOwner().getPackageName().startsWith(Ledger.class.getPackageName())
                    && found.add(unit.getFullName())) {
                unit.getAccessesToSelf().forEach(access -> next.add(access.getOrigin()));
            }
        }
        return found;
    }

    @Test
    void commandsAndControllersDoNotWriteToTheLedger() {
        noClasses()
                .that()
                .resideInAnyPackage("org.invoicerelay.cli..", "org.invoicerelay.console..")
                .should()
                .accessTargetWhere(WRITES)
                .check(CLASSES);
    }

    @Test
    void theRuleFindsEveryWayToWriteAndLetsReadsPass() {
        List<String> violations = noClasses()
                .should()
                .accessTargetWhere(WRITES)
                .evaluate(new ClassFileImporter().importClasses(Offender.class))
                .getFailureReport()
                .getDetails();

        assertThat(violations)
                .hasSize(3)
                .anyMatch(line -> line.contains("People.remove("))
                .anyMatch(line -> line.contains("Conditions.resume("))
                .anyMatch(line -> line.contains("Listeners.enrol("));
    }

    record Offender(Ledger ledger) {
        void directly() {
            ledger.people().remove("ann", "bob");
        }

        Runnable inALambda() {
            return () -> ledger.conditions().resume("acme", "bob");
        }

        Consumer<String> byReference() {
            return ledger.listeners()::enrol;
        }

        int onlyReading() {
            return ledger.people().all().size();
        }
    }
}
