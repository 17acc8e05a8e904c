package org.invoicerelay.console;

import java.security.Principal;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.app.Cancelling;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Effect;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

/** Cancels what a batch has not sent, or the ticked part of that, once the count and the sum have been shown. */
@Controller
@RequestMapping("/batches/{name}/cancel")
@Needs(Role.CLERK)
final class CancelPage {
    private final Relay relay;

    CancelPage(Relay relay) {
        this.relay = relay;
    }

    @GetMapping
    String ask(@PathVariable String name, Model model) {
        Batch batch = Pages.batch(relay, name);
        Tally tally = relay.ledger().batches().tally(batch.id());
        return page(
                batch,
                unsent(tally),
                tally.currencies().stream()
                        .flatMap(currency ->
                                Stream.of(tally.sum(currency, State.PENDING), tally.sum(currency, "failed"))),
                model);
    }

    @PostMapping("/ticked")
    String askForTicked(@PathVariable String name, @RequestParam(defaultValue = "") List<Long> pick, Model model) {
        if (pick.isEmpty()) {
            throw new Refusal(Texts.of("cancel.noneTicked"));
        }
        Batch batch = Pages.batch(relay, name);
        List<Entry> unsent = pick.stream()
                .distinct()
                .flatMap(id -> relay.ledger().documents().byId(id).stream())
                .filter(entry ->
                        entry.batchId() == batch.id() && (entry.state().isPending() || entry.state() == State.FAILED))
                .toList();
        return page(
                batch,
                unsent.size(),
                unsent.stream().filter(entry -> entry.effect() != Effect.CREDIT).map(Entry::total),
                model.addAttribute("ticked", unsent));
    }

    private static String page(Batch batch, long count, Stream<@Nullable Money> amounts, Model model) {
        model.addAttribute("batch", batch)
                .addAttribute("count", count)
                .addAttribute(
                        "sums",
                        Money.sums(amounts).stream()
                                .filter(sum -> sum.amount().signum() != 0)
                                .toList());
        return "cancel";
    }

    /** @param count as many as the page showed; sending goes on meanwhile, so fewer may be left, but more must not be cancelled */
    @PostMapping
    String cancel(
            @PathVariable String name,
            @RequestParam(defaultValue = "") List<Long> pick,
            @RequestParam(required = false) @Nullable Long count,
            Principal person,
            Model model) {
        Batch batch = Pages.batch(relay, name);
        Cancelling cancelling = new Cancelling(relay, person.getName());
        if (!pick.isEmpty()) {
            cancelling.documents(pick);
        } else if (count != null && unsent(relay.ledger().batches().tally(batch.id())) > count) {
            return ask(name, model.addAttribute("problem", Texts.of("cancel.stale")));
        } else {
            cancelling.batch(batch);
        }
        return Pages.redirectTo(batch);
    }

    private static long unsent(Tally tally) {
        return tally.pending() + tally.count("failed");
    }
}
