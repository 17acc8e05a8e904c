package org.invoicerelay.settling;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.invoicerelay.document.CallState;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.PaymentStatus;
import org.invoicerelay.document.Remote;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Readback;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Holds people's decisions against what the provider shows, where it can be asked. */
public final class WordCheck {

    private final Ledger ledger;
    private final Account account;
    private final Inquiry inquiry;

    /** The provider does not bear a decision out. */
    public static final class Contradicted extends Refusal {
        private static final long serialVersionUID = 1L;
        private final String finding;

        Contradicted(String finding) {
            super(UserMessage.of(finding, ". ", Phrase.NOT_RESOLVED));
            this.finding = finding;
        }

        /** Without the advice for the command line. */
        public String finding() {
            return finding + ".";
        }
    }

    public WordCheck(Ledger ledger, Account account, Inquiry inquiry) {
        this.ledger = ledger;
        this.account = account;
        this.inquiry = inquiry;
    }

    /** Gives the decisions on one operation's doubts with what bears them out, or refuses them all. */
    public List<Interventions.Resolution> check(List<Interventions.Resolution> decisions) {
        String operation = decisions.get(0).identity().operation();
        Map<Identity, Stored> doubts = new LinkedHashMap<>();
        decisions.stream()
                .filter(decision -> decision.word() != Interventions.Word.UNDO)
                .flatMap(decision -> ledger.documents().holderOf(decision.identity()).stream())
                .filter(holder -> holder.entry().state() == State.IN_DOUBT)
                .forEach(doubt -> doubts.put(doubt.entry().identity(), doubt));
        List<String> ids = decisions.stream()
                .map(Interventions.Resolution::providerId)
                .filter(Objects::nonNull)
                .toList();
        Readback readback = Readback.of(account, operation).orElse(null);
        Map<Identity, Evidence> evidence = lookUp(
                operation,
                decisions.stream()
                        .filter(decision -> decision.providerId() == null || readback == null)
                        .map(decision -> doubts.get(decision.identity()))
                        .filter(Objects::nonNull)
                        .toList());
        Map<String, Remote> objects = (readback == null || ids.isEmpty()) ? Map.of() : read(readback, ids);
        List<Interventions.Resolution> checked = new ArrayList<>();
        for (Interventions.Resolution decision : decisions) {
            Stored doubt = doubts.get(decision.identity());
            Evidence shown = evidence.get(decision.identity());
            String id = decision.providerId();
            Remote seen = null;
            if (doubt != null && readback != null && decision.word() == Interventions.Word.DROP) {
                requireRemoved(doubt.entry(), readback);
            }
            if (doubt != null && id != null && readback != null) {
                seen = (objects.containsKey(id) || readback.provesAbsence())
                        ? requireFitting(doubt, readback, id, objects.get(id))
                        : null;
            } else if (shown != null && id != null) {
                seen = requireEffect(shown);
            } else if (shown != null) {
                requireNoMatch(shown, ids);
            }
            checked.add(new Interventions.Resolution(decision.identity(), decision.word(), id, seen));
        }
        return checked;
    }

    private Map<Identity, Evidence> lookUp(String operation, List<Stored> doubts) {
        Operation known = account.mapping().operations().get(operation);
        // Recovery may have left a doubt without its content, or a change without its target.
        List<Stored> askable = doubts.stream()
                .filter(doubt -> !doubt.isOutline()
                        && (operation.endsWith(".create")
                                || !doubt.entry().linkedIds().isEmpty()))
                .toList();
        return known == null
                ? Map.of()
                : Examination.alike(askable).stream()
                        .filter(alike -> LookUp.of(
                                        account,
                                        Steps.of(account, operation)
                                                .inDoubt(alike.get(0).entry().calls()))
                                .isPresent())
                        .flatMap(alike -> new Examination(ledger.doubts(), account, inquiry, alike).run().stream())
                        .collect(Collectors.toMap(evidence -> evidence.doubt().identity(), evidence -> evidence));
    }

    private Map<String, Remote> read(Readback readback, List<String> ids) {
        try {
            return readback.find(ids, inquiry);
        } catch (Inquiry.Unanswered e) {
            throw new Contradicted(account.name() + " could not be asked for that id just now: " + e.getMessage());
        }
    }

    private Remote requireFitting(Stored doubt, Readback readback, String id, @Nullable Remote object) {
        String name =
                account.name() + " " + Words.quote(doubt.entry().identity().reference());
        if (object == null) {
            throw new Contradicted(
                    name + ": the provider has no " + readback.create().resource() + " with the id " + Words.quote(id));
        }
        List<String> differences = new ArrayList<>(
                readback.differences(doubt.document(), Examination.idsOf(account, doubt.entry()), object));
        if (!doubt.isOutline() && ObjectAge.of(object, doubt.entry(), account, inquiry) == ObjectAge.OLD) {
            differences.add("it was made long before the request, at " + object.text("created"));
        }
        CallState calls = doubt.entry().calls();
        Operation inDoubt = Steps.of(account, readback.create().name()).inDoubt(calls);
        if (calls.made() != null && !calls.made().equals(id)) {
            differences.add("the first call made " + calls.made());
        } else if (calls.made() != null && !inDoubt.leaves().isEmpty() && !inDoubt.isShownDoneBy(object)) {
            throw new Contradicted(name + " is still " + object.text("status")
                    + " at the provider; resend it to go on with the step " + calls.next());
        }
        if (!differences.isEmpty()) {
            throw new Contradicted(name + " is not the provider's " + id + ": " + String.join("; ", differences));
        }
        return object;
    }

    private void requireRemoved(Entry doubt, Readback readback) {
        String made = doubt.calls().made();
        Remote object = made == null ? null : read(readback, List.of(made)).get(made);
        if (object != null && !object.is(PaymentStatus.CANCELLED)) {
            throw new Contradicted(account.name() + " still has "
                    + Words.quote(doubt.identity().reference()) + " (" + object.describe()
                    + "), so delete or void it there first");
        }
    }

    private @Nullable Remote requireEffect(Evidence shown) {
        if (shown.matches().isEmpty()
                && shown.suspects().isEmpty()
                && shown.sighting().gap() == null) {
            throw new Contradicted(
                    Words.quote(shown.doubt().identity().reference()) + ": the provider shows that it had no effect");
        }
        return shown.matches().stream().findFirst().orElse(null);
    }

    private void requireNoMatch(Evidence shown, List<String> givenToOthers) {
        String reference = shown.doubt().identity().reference();
        shown.matches().stream()
                .filter(match -> !givenToOthers.contains(match.id()))
                .findFirst()
                .ifPresent(match -> {
                    throw new Contradicted(account.name() + " has " + Words.quote(reference) + " (" + match.describe()
                            + "), so mark it as delivered with that id");
                });
    }
}
