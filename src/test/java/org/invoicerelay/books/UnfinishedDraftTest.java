package org.invoicerelay.books;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.invoicerelay.rig.BothLedgers;
import org.invoicerelay.rig.Rig;
import org.invoicerelay.rig.Running;
import org.invoicerelay.rig.StandIns;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A draft is at the provider too, although its document is still pending. */
@StandIns("stripe")
class UnfinishedDraftTest extends BothLedgers {
    @ParameterizedTest
    @CsvSource({"api-key: sandbox-key, api-key: sandbox-other-company", "http://127.0.0.1, http://localhost"})
    void anAccountThatHasOnlyADraftCannotBePointedAtAnotherCompany(String setting, String other) {
        String file = rig.file(
                "provider,reference,customer_name,customer_email,currency,due_days,description,unit_price\nstripe,A,Ash,ash@example.com,GBP,30,Tea,10\n");
        CountDownLatch reply = rig.holdWrite(2);
        Running send = rig.start("send", file);
        Rig.eventually(() -> assertThat(List.copyOf(rig.requests)).anyMatch(request -> request.is("POST v1/invoices")));
        send.interrupt();
        Rig.eventually(() ->
                assertThat(rig.ledger().rows("SELECT stopped_by FROM batch")).doesNotContain("null"));
        reply.countDown();
        send.result().exits(1);
        assertThat(rig.statuses("A")).containsExactly("pending");

        rig.editSettings(setting, other);
        assertThat(rig.run("send", file).exits(2).err()).contains("account rebind");

        rig.editSettings(other, setting);
        rig.run("send", file).exits(0);
        assertThat(rig.invoices("stripe")).hasSize(1);
    }
}
