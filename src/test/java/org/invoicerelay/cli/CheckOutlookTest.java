package org.invoicerelay.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.invoicerelay.rig.RigTest;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.api.Test;

@StandIns({"byl"})
class CheckOutlookTest extends RigTest {
    private static final String HEADER = "provider,reference,title,unit_price\n";

    @Test
    void checkForeseesTheStatusThatEachCopyThenGets() {
        rig.send(HEADER + "byl,A,Rent,10\nbyl,B,Rent,20\n").exits(0);
        String again = HEADER + "byl,A,Rent,10\nbyl,B,Rent,25\nbyl,C,Rent,30\nbyl,D,Rent,x\n";

        List<JsonNode> lines =
                rig.run("check", rig.file(again), "--json").exits(1).jsonLines();

        assertThat(lines)
                .extracting(line -> line.path("outlook").asText())
                .containsExactly("duplicate", "conflict", "new", "invalid");
        assertThat(lines)
                .extracting(line -> line.path("status").asText())
                .containsExactly("valid", "valid", "valid", "invalid");
        assertThat(lines.get(1).path("outlook_detail").asText()).contains("these differ: unit_price");
        rig.send(again).exits(1);
        assertThat(rig.column("status")).containsExactly("duplicate", "conflict", "delivered", "invalid");
    }

    @Test
    void everythingIsNewBeforeThereIsALedgerAndUnknownIfItCannotBeOpened() {
        String file = rig.file(HEADER + "byl,A,Rent,10\n");
        assertThat(rig.run("check", file, "--json").exits(0).out()).contains("\"outlook\":\"new\"");

        rig.write("ledger.db", "This is no database, but it is long enough to be taken for the start of one.");

        assertThat(rig.run("check", file, "--json").exits(0).out()).contains("\"outlook\":null");
    }

    @Test
    void aVoidedInvoiceIsAConflictUnlessItsVoidFollowsItInTheFile() {
        String header = "provider,operation,reference,target,title,unit_price\n";
        String invoice = "byl,invoice.create,A,,Rent,10\n";
        String voided = "byl,invoice.void,V,A,,\n";
        rig.send(header + invoice + voided).exits(0);

        assertThat(outlooksOf(header + invoice)).containsExactly("conflict");
        assertThat(outlooksOf(header + voided + invoice)).containsExactly("duplicate", "conflict");
        assertThat(outlooksOf(header + invoice + voided)).containsExactly("duplicate", "duplicate");
        rig.send(header + invoice + voided).exits(0);
        assertThat(rig.column("status")).containsExactly("duplicate", "duplicate");
    }

    private List<String> outlooksOf(String csv) {
        return rig.run("check", rig.file(csv), "--json").jsonLines().stream()
                .map(line -> line.path("outlook").asText())
                .toList();
    }
}
