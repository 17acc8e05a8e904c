package org.invoicerelay.recovery;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Doubt;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Sighting;
import org.invoicerelay.support.Phrase;
import org.invoicerelay.support.UserMessage;
import org.invoicerelay.support.Words;
import org.jspecify.annotations.Nullable;

/** Guards each account against a second bill, after a recovery that cannot tell what was sent since its backup. */
public record Precautions(Ledger ledger, Instant since) {
    private static final int SAMPLES = 3;

    /**
     * Gives what was done, in words.
     *
     * @param inquiry null if the provider is not to be asked now
     * @param listedInFull whether its lists have shown nothing that the ledger does not know
     */
    public String take(Account account, @Nullable Inquiry inquiry, boolean listedInFull) {
        List<Operation> bills = account.mapping().operations().values().stream()
                .filter(operation -> operation.kind() == Operation.Kind.WRITE)
                .filter(operation ->
                        account.mapping().effectOf(operation.name()).countsTowardsLimits())
                .filter(operation -> account.mapping().effectOf(operation.name()) != Effect.REPRICE)
                .toList();
        List<Operation> creates = bills.stream().filter(Operation::creates).toList();
        // A charge of a plan leaves nothing that could be looked for.
        boolean mayHaveCharged = creates.size() < bills.size()
                && ledger.bindings().accountsInUse().contains(account.name());
        boolean looksFirst =
                account.looksFirst(true) && creates.stream().allMatch(create -> canBeAsked(account, create, inquiry));
        ledger.conditions().markExaminedByRecovery(account.name());
        if (looksFirst) {
            ledger.conditions().turnOnLookFirst(account.name());
        }
        if (!mayHaveCharged && looksFirst) {
            return account.name()
                    + " is asked for each new reference from now on, before anything is created. Send files as they first were, since a respelt reference may not be found.";
        } else if (!mayHaveCharged && listedInFull && creates.stream().allMatch(create -> isListed(account, create))) {
            return account.name() + " shows nothing that the ledger does not know.";
        }
        UserMessage reason = UserMessage.of(
                "a recovery, which cannot tell what reached it "
                        + (since.equals(Instant.EPOCH) ? "so far" : "since " + Words.time(since))
                        + ". Look that up in the provider's own pages, leave it out of any file that you send again, give it a relay_status in a source table where it has none, and cancel it here if it is pending or failed. Then ",
                Phrase.RESUME_ACCOUNT.with(account.name()));
        return account.name() + " is paused by "
                + ledger.conditions().holdAfterRecovery(account.name(), reason, "ledger recover");
    }

    private static boolean isListed(Account account, Operation create) {
        return create.listedBy() != null && !account.mapping().isUnconfirmed(create.listedBy());
    }

    /** A look-up that proves no absence may simply not work at this installation, so it must find something that is known. */
    private boolean canBeAsked(Account account, Operation create, @Nullable Inquiry inquiry) {
        LookUp lookUp = LookUp.byReference(account, create.name()).orElse(null);
        if (lookUp == null || isListed(account, create)) {
            return lookUp != null;
        } else if (inquiry == null) {
            return false;
        }
        List<Stored> known = ledger.bindings().samples(account.name(), Integer.MAX_VALUE).stream()
                .filter(sample -> sample.entry().identity().operation().equals(create.name()))
                .limit(SAMPLES)
                .toList();
        try {
            if (known.isEmpty()) {
                find(
                        lookUp,
                        Document.fromContent(
                                new Identity(account.name(), create.name(), "0"),
                                Stored.outline(null),
                                LocalDate.EPOCH),
                        inquiry);
            }
            return known.isEmpty()
                    || known.stream()
                            .anyMatch(sample -> find(lookUp, sample.document(), inquiry)
                                    .contains(sample.entry().receipt().providerId()));
        } catch (Inquiry.Unanswered e) {
            return false;
        }
    }

    private List<String> find(LookUp lookUp, Document document, Inquiry inquiry) {
        Sighting seen = requireNonNull(lookUp.find(List.of(new Doubt(0, document, Map.of(), since)), inquiry)
                .get(0L));
        return Stream.concat(seen.matches().stream(), seen.lookAlikes().stream())
                .map(Remote::id)
                .toList();
    }
}
