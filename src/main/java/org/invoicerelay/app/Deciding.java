package org.invoicerelay.app;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.invoicerelay.document.Identity;
import org.invoicerelay.document.Remote;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Remit;
import org.invoicerelay.provider.Account;
import org.invoicerelay.provider.Inquiry;
import org.invoicerelay.provider.LookUp;
import org.invoicerelay.provider.Operation;
import org.invoicerelay.provider.Readback;
import org.invoicerelay.provider.Steps;
import org.invoicerelay.settling.WordCheck;
import org.invoicerelay.support.Refusal;

/** Takes people's decisions on doubts, from the command line and the console alike: checks them, then applies all or none. */
public record Deciding(Relay relay, Function<Account, Inquiry> inquiries, String actor) {
    /** @param forced whether to take them without asking the provider */
    public List<Entry> decide(List<Interventions.Resolution> decisions, boolean forced, Remit remit) {
        Ledger ledger = relay.ledger();
        List<Interventions.Resolution> checked = forced
                ? decisions
                : decisions.stream()
                        .collect(Collectors.groupingBy(
                                decision -> List.of(
                                        decision.identity().account(),
                                        decision.identity().operation()),
                                LinkedHashMap::new,
                                Collectors.toList()))
                        .values()
                        .stream()
                        .flatMap(alike -> check(alike).stream())
                        .toList();
        decisions.stream()
                .filter(decision -> decision.word() == Interventions.Word.RESEND)
                .flatMap(decision -> ledger.documents().holderOf(decision.identity()).stream())
                .map(doubt -> doubt.entry().batchId())
                .distinct()
                .forEach(batch -> ledger.batches().byId(batch).ifPresent(relay::reviewSource));
        return ledger.interventions()
                .resolve(checked.stream().map(this::withCallsToFollow).toList(), actor, remit);
    }

    /** Whether a decision may have something sent. */
    public boolean maySend(Interventions.Resolution decision) {
        return decision.word() == Interventions.Word.RESEND
                || (decision.word() == Interventions.Word.DELIVERED
                        && stepsOf(decision.identity()).isPresent());
    }

    private Optional<Steps> stepsOf(Identity identity) {
        return relay.accounts()
                .find(identity.account())
                .filter(account -> account.mapping().operations().containsKey(identity.operation()))
                .map(account -> Steps.of(account, identity.operation()))
                .filter(Steps::areSeveral);
    }

    /** A draft that a person has found is not yet a delivery. */
    private Interventions.Resolution withCallsToFollow(Interventions.Resolution decision) {
        String id = decision.providerId();
        return id == null
                ? decision
                : stepsOf(decision.identity())
                        .flatMap(steps -> relay.ledger()
                                .documents()
                                .holderOf(decision.identity())
                                .flatMap(doubt -> steps.linkedTo(doubt.entry().linkedIds())
                                        .afterSighting(
                                                doubt.entry().calls(),
                                                Optional.ofNullable(decision.seen())
                                                        .orElseGet(() -> asItStands(decision.identity(), id)))))
                        .map(calls -> new Interventions.Resolution(
                                decision.identity(), decision.word(), id, decision.seen(), calls))
                        .orElse(decision);
    }

    /** A forced decision is not checked, but calls that have been made already are better not made again. */
    private Remote asItStands(Identity identity, String id) {
        Account account = relay.accounts().named(identity.account());
        try {
            return Readback.of(account, identity.operation())
                    .map(readback ->
                            readback.find(List.of(id), inquiries.apply(account)).get(id))
                    .orElse(Remote.withId(id));
        } catch (Inquiry.Unanswered | Refusal e) {
            return Remote.withId(id);
        }
    }

    private List<Interventions.Resolution> check(List<Interventions.Resolution> alike) {
        Identity first = alike.get(0).identity();
        Account account = relay.accounts().find(first.account()).orElse(null);
        Operation operation =
                account == null ? null : account.mapping().operations().get(first.operation());
        if (account == null
                || operation == null
                || alike.stream().allMatch(decision -> decision.word() == Interventions.Word.UNDO)
                || (LookUp.of(account, operation).isEmpty()
                        && Readback.of(account, operation.name()).isEmpty())) {
            return alike;
        }
        Inquiry inquiry = inquiries.apply(account);
        relay.books().objectionTo(account, inquiry).ifPresent(objection -> {
            throw new Refusal(objection);
        });
        return new WordCheck(relay.ledger(), account, inquiry).check(alike);
    }
}
