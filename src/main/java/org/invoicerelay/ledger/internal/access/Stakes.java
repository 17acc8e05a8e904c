package org.invoicerelay.ledger.internal.access;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.dispatch.LookAlikes;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.jspecify.annotations.Nullable;

/** Weighs one batch as it enters the ledger, or would. Copies of what has been delivered are not at stake. */
public final class Stakes {
    private final ApprovalRules rules;
    private final Admission.Terms terms;
    private final ApprovalRules.Weight atStake = new ApprovalRules.Weight();
    private final ApprovalRules.Weight withConflicts = new ApprovalRules.Weight();
    private final Map<String, Money> ownPrices = new HashMap<>();
    private final List<Unpriced> unpriced = new ArrayList<>();
    private final Set<Long> corrected = new TreeSet<>();
    private @Nullable Set<Long> awaited;

    /** A bill whose amount is that of a plan or template, which may come later in the same file. */
    private record Unpriced(Submission submission, boolean conflict) {}

    public Stakes(ApprovalRules rules, Admission.Terms terms) {
        this.rules = rules;
        this.terms = terms;
        terms.corrects().forEach(document -> corrected.add(Entry.batchOf(document)));
    }

    /** False if no batch could need approval, so that none has to be weighed. */
    public boolean mayNeedApproval(Tables db) {
        return rules.hasLimits()
                || !terms.role().includes(Role.APPROVER)
                || !awaited(db).isEmpty();
    }

    private Set<Long> awaited(Tables db) {
        if (awaited == null) {
            awaited = awaitedNow(db).map(Batch::id).collect(Collectors.toSet());
        }
        return awaited;
    }

    private static Stream<Batch> awaitedNow(Tables db) {
        return db.batches.held().stream().filter(Batch::awaitsApproval);
    }

    /**
     * Gives whether it is left out as a conflict.
     *
     * @param batch the one that it is in; 0 for a dry run
     * @param mayBeKnown false if the ledger surely holds neither its identity nor a look-alike
     */
    public boolean add(Tables db, Submission submission, long batch, boolean mayBeKnown) {
        Document document = submission.document();
        if (document == null) {
            return false;
        }
        Optional<Stored> holder = mayBeKnown ? db.identities.holderOf(submission.identity()) : Optional.empty();
        Optional<Stored> delivered = holder.filter(first -> first.entry().isAtProvider());
        if (delivered
                .filter(first -> first.differences(document.content()).isEmpty())
                .isPresent()) {
            return false;
        }
        boolean conflict = delivered.isPresent()
                || (mayBeKnown
                        && holder.isEmpty()
                        && !terms.allowsLookAlikes()
                        && LookAlikes.of(db, document, batch)
                                .filter(Entry::isAtProvider)
                                .isPresent());
        if (!conflict && !awaited(db).isEmpty()) {
            db.identities.submissions(submission.identity()).stream()
                    .map(Entry::batchId)
                    .filter(awaited(db)::contains)
                    .forEach(corrected::add);
        }
        if (!conflict
                && submission.effect() == Effect.VOID
                && targetOf(db, submission)
                        .map(Entry::balance)
                        .filter(balance -> balance.paid().signum() > 0)
                        .isPresent()) {
            atStake.addVoidOfPaid();
            withConflicts.addVoidOfPaid();
        }
        Money total = submission.total();
        if (total == null && submission.effect().bills()) {
            unpriced.add(new Unpriced(submission, conflict));
            return conflict;
        } else if (total != null && submission.effect() != Effect.BILL && submission.effect() != Effect.CREDIT) {
            ownPrices.merge(keyOf(submission.identity().account(), nameOf(submission)), total, Stakes::larger);
        }
        count(
                raisesTemplate(db, submission) ? submission.withEffect(Effect.REPRICE) : submission,
                total != null || submission.effect() == Effect.NONE
                        ? total
                        : targetOf(db, submission).map(Entry::amountDue).orElse(null),
                conflict);
        return conflict;
    }

    /** A plan that was weighed by the earlier amount may yet be sent, and would bill this one. */
    private static boolean raisesTemplate(Tables db, Submission submission) {
        Money total = submission.total();
        return total != null
                && submission.identity().operation().equals("template.create")
                && db.identities.submissions(submission.identity()).stream()
                        .map(Entry::total)
                        .anyMatch(earlier -> earlier != null && earlier.amount().compareTo(total.amount()) < 0);
    }

    private static String nameOf(Submission submission) {
        Identity identity = submission.identity();
        return identity.creates()
                ? Link.subject(identity.resource(), identity.reference())
                : requireNonNullElse(submission.subject(), "");
    }

    private static String keyOf(String account, String subject) {
        return account + " " + subject;
    }

    private void count(Submission submission, @Nullable Money amount, boolean conflict) {
        withConflicts.add(submission, amount);
        if (!conflict) {
            atStake.add(submission, amount);
        }
    }

    private static Optional<Entry> targetOf(Tables db, Submission submission) {
        return submission.links().stream()
                .filter(link -> link.column().equals(Link.TARGET))
                .flatMap(link -> creators(db, submission, link))
                .filter(Entry::holder)
                .findFirst();
    }

    private static Stream<Entry> creators(Tables db, Submission submission, Link link) {
        String account = submission.identity().account();
        return link.resources().stream()
                .flatMap(resource -> link.givenId()
                        .map(id -> db.identities.ownerOf(account, resource + ".create", id).stream())
                        .orElseGet(
                                () -> db
                                        .identities
                                        .submissions(new Identity(account, resource + ".create", link.value()))
                                        .stream()));
    }

    /** Of the amounts that the plan or template may have by the time that this is sent, the largest. */
    private @Nullable Money priceOf(Tables db, Submission submission) {
        String account = submission.identity().account();
        List<Money> prices = new ArrayList<>();
        for (Link link : submission.links()) {
            link.resources()
                    .forEach(resource -> Optional.ofNullable(
                                    ownPrices.get(keyOf(account, Link.subject(resource, link.value()))))
                            .ifPresent(prices::add));
            creators(db, submission, link)
                    .filter(creator -> creator.isAtProvider() || creator.state().mayYetBeSent())
                    .forEach(creator -> {
                        db.identities.pricedBy(creator).map(Entry::total).ifPresent(prices::add);
                        db.identities.rowsNaming(creator).stream()
                                .filter(row -> row.effect() == Effect.REPRICE
                                        && row.state().mayYetBeSent())
                                .map(Entry::total)
                                .filter(Objects::nonNull)
                                .forEach(prices::add);
                    });
        }
        return prices.stream().reduce(Stakes::larger).orElse(null);
    }

    private static Money larger(Money one, Money other) {
        return other.amount().compareTo(one.amount()) > 0 ? other : one;
    }

    /** Call once every document has been added. */
    public void finish(Tables db) {
        unpriced.forEach(one -> count(one.submission, priceOf(db, one.submission), one.conflict));
        unpriced.clear();
    }

    public ApprovalRules.Weight weight() {
        return atStake;
    }

    /** Why it must be approved; null if it need not be. */
    public @Nullable String objection(Tables db) {
        Stream<String> inherited = awaitedNow(db)
                .filter(batch -> corrected.contains(batch.id()))
                .map(batch -> "it repeats or corrects rows of " + batch.name() + ", which was waiting for approval");
        String reasons = Stream.concat(Stream.ofNullable(atStake.objection(rules, terms.role())), inherited)
                .collect(joining("; "));
        return reasons.isEmpty() ? null : reasons;
    }

    /** Why it would have to be approved anew if its conflicts were sent after all; null if it would not. */
    public @Nullable String objectionToConflicts() {
        String all = withConflicts.objection(rules, terms.role());
        return Objects.equals(all, atStake.objection(rules, terms.role())) ? null : all;
    }
}
