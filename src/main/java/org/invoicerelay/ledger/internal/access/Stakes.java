package org.invoicerelay.ledger.internal.access;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.invoicerelay.document.Document;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Link;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.Submission;
import org.invoicerelay.ledger.Admission;
import org.invoicerelay.ledger.ApprovalRules;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.ledger.internal.dispatch.LookAlikes;
import org.invoicerelay.ledger.internal.storage.Tables;
import org.jspecify.annotations.Nullable;

/** Weighs one batch as it enters the ledger, would enter it, or waits in it. Copies of what has been delivered are not at stake. */
public final class Stakes {
    private final ApprovalRules rules;
    private final Admission.Terms terms;
    private final ApprovalRules.Weight atStake = new ApprovalRules.Weight();
    private final ApprovalRules.Weight withConflicts = new ApprovalRules.Weight();
    private final Map<String, Money> ownPrices = new HashMap<>();
    private final List<Unpriced> unpriced = new ArrayList<>();
    private final ApprovalRules.Weight withoutCopies = new ApprovalRules.Weight();
    private final long batch;
    private final InheritedApproval inherited;
    private final InheritedApproval inheritedByConflicts;
    private @Nullable Boolean mayInherit;

    /** Whether a document would be sent. */
    private enum Prospect {
        SENT,
        AFTER_ITS_COPY,
        CONFLICT
    }

    /** A bill whose amount is that of a plan or template, which may come later in the same file. */
    private record Unpriced(Submission submission, Prospect prospect) {}

    /** @param batch 0 for a dry run */
    public Stakes(ApprovalRules rules, Admission.Terms terms, long batch) {
        this.rules = rules;
        this.terms = terms;
        this.batch = batch;
        this.inherited = new InheritedApproval(batch);
        this.inheritedByConflicts = new InheritedApproval(batch);
    }

    /** False if no batch could need approval, so that none has to be weighed. */
    public boolean mayNeedApproval(Tables db) {
        return rules.hasLimits() || !terms.role().includes(Role.APPROVER) || mayInherit(db);
    }

    public boolean mayInherit(Tables db) {
        if (mayInherit == null) {
            mayInherit = db.batches.hasAnyNeededApproval();
        }
        return mayInherit;
    }

    /**
     * Gives whether it is left out as a conflict.
     *
     * @param mayBeKnown false if the ledger surely holds neither a copy of it nor a look-alike
     */
    public boolean add(Tables db, Submission submission, boolean mayBeKnown) {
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
        Optional<Entry> lookAlike = mayBeKnown && holder.isEmpty() && !terms.allowsLookAlikes()
                ? LookAlikes.of(db, document, batch)
                : Optional.empty();
        boolean conflict =
                delivered.isPresent() || lookAlike.filter(Entry::isAtProvider).isPresent();
        if (mayBeKnown && mayInherit(db)) {
            (conflict ? inheritedByConflicts : inherited).add(db, submission);
        }
        if (!conflict && submission.effect() == Effect.VOID && mayInherit(db)) {
            targetOf(db, submission).ifPresent(invoice -> inherited.addVoidOf(db, invoice));
        }
        boolean waits = lookAlike.isPresent()
                || holder.filter(first -> !first.isReplacedBy(document)).isPresent();
        Prospect prospect = conflict ? Prospect.CONFLICT : waits ? Prospect.AFTER_ITS_COPY : Prospect.SENT;
        if (!conflict
                && submission.effect() == Effect.VOID
                && targetOf(db, submission)
                        .map(Entry::balance)
                        .filter(balance -> balance.paid().signum() > 0)
                        .isPresent()) {
            weightsOf(prospect).forEach(ApprovalRules.Weight::addVoidOfPaid);
        }
        Money total = submission.total();
        if (total == null && submission.effect().bills()) {
            unpriced.add(new Unpriced(submission, prospect));
            return conflict;
        } else if (total != null && submission.effect() != Effect.BILL && submission.effect() != Effect.CREDIT) {
            ownPrices.merge(keyOf(submission.identity().account(), nameOf(submission)), total, Stakes::larger);
        }
        count(
                raisesTemplate(db, submission) ? submission.withEffect(Effect.REPRICE) : submission,
                total != null || submission.effect() == Effect.NONE
                        ? total
                        : targetOf(db, submission).map(Entry::amountDue).orElse(null),
                prospect);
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

    private void count(Submission submission, @Nullable Money amount, Prospect prospect) {
        weightsOf(prospect).forEach(weight -> weight.add(submission, amount));
    }

    private List<ApprovalRules.Weight> weightsOf(Prospect prospect) {
        return switch (prospect) {
            case SENT -> List.of(withConflicts, atStake, withoutCopies);
            case AFTER_ITS_COPY -> List.of(withConflicts, atStake);
            case CONFLICT -> List.of(withConflicts);
        };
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
        unpriced.forEach(one -> count(one.submission, priceOf(db, one.submission), one.prospect));
        unpriced.clear();
        terms.corrects().forEach(document -> inherited.addCorrected(db, document));
    }

    public ApprovalRules.Weight weight() {
        return atStake;
    }

    /** Leaves out the copies of unfinished documents, which are sent only if those are not. */
    public ApprovalRules.Weight weightWithoutCopies() {
        return withoutCopies;
    }

    /** Why it must be approved; null if it need not be. */
    public @Nullable String objection() {
        return objection(inherited.reasons());
    }

    /** The same with these reasons in place of those that it inherits. */
    public @Nullable String objection(String otherReasons) {
        String reasons = Stream.of(requireNonNullElse(atStake.objection(rules, terms.role()), ""), otherReasons)
                .filter(some -> !some.isEmpty())
                .collect(joining("; "));
        return reasons.isEmpty() ? null : reasons;
    }

    /** Null if it has no document that needed approval in an earlier batch. */
    public @Nullable String inheritedReasons() {
        return inherited.reasons().isEmpty() ? null : inherited.reasons();
    }

    /** Why it would have to be approved anew if its conflicts were sent after all; null if it would not. */
    public @Nullable String objectionToConflicts() {
        String all = withConflicts.objection(rules, terms.role());
        if (!inheritedByConflicts.reasons().isEmpty()) {
            return inheritedByConflicts.reasons();
        }
        return Objects.equals(all, atStake.objection(rules, terms.role())) ? null : all;
    }
}
