package org.invoicerelay.monthend.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.invoicerelay.app.Deciding;
import org.invoicerelay.app.Inquiries;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Attendance;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.monthend.Decisions;

/** Decides doubts in a command, which must itself send whatever the decisions let go. */
public record Resolving(Relay relay, String actor) {
    /**
     * Gives every document that the decisions name, as it stood before anything was sent.
     *
     * @param forced whether to take the decisions without asking the provider
     * @param delivery sends what the remit covers; not called if there is nothing to send
     */
    public List<Entry> apply(Decisions decisions, boolean forced, Consumer<Remit> delivery) {
        try (Inquiries inquiries = new Inquiries(relay);
                Attendance attendance = relay.ledger().attendance()) {
            Deciding deciding = new Deciding(relay, inquiries, actor);
            boolean sends = !decisions.carriedOn().isEmpty()
                    || decisions.fresh().stream().anyMatch(deciding::maySend);
            Remit remit = Remit.ofResolve();
            if (sends) {
                relay.requireReady();
                attendance.attend(remit);
            }
            List<Entry> named = new ArrayList<>(deciding.decide(decisions.fresh(), forced, remit));
            named.addAll(decisions.carriedOn());
            if (sends) {
                relay.ledger().interventions().carryOn(decisions.carriedOn(), remit);
                delivery.accept(remit);
            } else {
                relay.sequencer().advance();
                relay.publisher().publishEverythingAtRest();
            }
            named.addAll(decisions.passedOver());
            return named;
        }
    }
}
