package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Writer;
import java.security.Principal;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.app.Cancelling;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Approving;
import org.invoicerelay.app.internal.Dismissing;
import org.invoicerelay.app.internal.Replaying;
import org.invoicerelay.app.internal.Resuming;
import org.invoicerelay.document.Money;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Approvals;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Tally;
import org.invoicerelay.monthend.Resubmission;
import org.invoicerelay.results.ResultFiles;
import org.invoicerelay.support.Refusal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/batches/{name}")
final class BatchPage {
    private static final int PAGE = 50;

    private final Relay relay;
    private final Ledger ledger;

    BatchPage(Relay relay) {
        this.relay = relay;
        this.ledger = relay.ledger();
    }

    @GetMapping
    String show(
            @PathVariable String name,
            @RequestParam(defaultValue = "") String status,
            @RequestParam(defaultValue = "") String q,
            @RequestParam(defaultValue = "0") long after,
            Principal person,
            Model model) {
        Batch batch = batch(name);
        List<Entry> found = ledger.documents()
                .search(new Documents.Search(
                        batch.id(), status.isEmpty() ? null : status, q.strip(), after, PAGE + 1, true));
        model.addAttribute("progress", BatchProgress.of(relay, batch))
                .addAttribute("filter", status)
                .addAttribute(
                        "voided",
                        ledger.receivables().endedIn(batch.id()).stream()
                                .collect(Collectors.toMap(sum -> sum.total().currency(), sum -> sum)))
                .addAttribute(
                        "objection",
                        Approvals.objection(
                                        batch,
                                        person.getName(),
                                        relay.settings().approval())
                                .orElse(null))
                .addAttribute("q", q)
                .addAttribute("paged", after > 0)
                .addAttribute("documents", found.stream().limit(PAGE).toList())
                .addAttribute("next", found.size() > PAGE ? found.get(PAGE - 1).id() : null);
        return "batch";
    }

    @GetMapping("/results.csv")
    void results(@PathVariable String name, HttpServletResponse response) throws IOException {
        download(batch(name), "results", ResultFiles::streamResults, response);
    }

    @GetMapping("/dead-letters.csv")
    void deadLetters(@PathVariable String name, HttpServletResponse response) throws IOException {
        download(batch(name), "dead-letters", ResultFiles::streamDeadLetters, response);
    }

    @Needs(Role.CLERK)
    @PostMapping("/replay")
    String replay(@PathVariable String name, Principal person) {
        Batch batch = batch(name);
        new Replaying(relay, person.getName()).failed(batch);
        return Pages.redirectTo(batch);
    }

    @Needs(Role.CLERK)
    @PostMapping("/resubmit")
    String resubmit(@PathVariable String name, @RequestAttribute(Access.ME) Access.Me me) {
        return Pages.redirectTo(new Resubmission(relay, batch(name)).submit(Uploads.CONSOLE, me.terms(false)));
    }

    @Needs(Role.CLERK)
    @GetMapping("/cancel")
    String askToCancel(@PathVariable String name, Model model) {
        Batch batch = batch(name);
        Tally tally = ledger.batches().tally(batch.id());
        model.addAttribute("batch", batch)
                .addAttribute("count", tally.pending() + tally.count("failed"))
                .addAttribute(
                        "sums",
                        Money.sums(tally.currencies().stream()
                                .flatMap(currency ->
                                        Stream.of(tally.sum(currency, State.PENDING), tally.sum(currency, "failed")))
                                .filter(sum -> sum.amount().signum() != 0)));
        return "cancel";
    }

    @Needs(Role.CLERK)
    @PostMapping("/cancel")
    String cancel(@PathVariable String name, Principal person) {
        Batch batch = batch(name);
        new Cancelling(relay, person.getName()).batch(batch);
        return Pages.redirectTo(batch);
    }

    @Needs(Role.CLERK)
    @PostMapping("/resume")
    String resume(@PathVariable String name, Principal person) {
        Batch batch = batch(name);
        new Resuming(relay, person.getName()).batch(batch);
        return Pages.redirectTo(batch);
    }

    @Needs(Role.APPROVER)
    @PostMapping("/approve")
    String approve(@PathVariable String name, Principal person) {
        Batch batch = batch(name);
        new Approving(relay, person.getName()).batch(batch);
        return Pages.redirectTo(batch);
    }

    @Needs(Role.CLERK)
    @PostMapping("/dismiss")
    String dismiss(
            @PathVariable String name,
            @RequestParam(defaultValue = "") List<Long> pick,
            @RequestParam(defaultValue = "") String reason,
            Principal person) {
        Batch batch = batch(name);
        dismiss(relay, pick, reason, person.getName());
        return Pages.redirectTo(batch);
    }

    static void dismiss(Relay relay, List<Long> documents, String reason, String actor) {
        if (new Dismissing(relay, actor).documents(documents, reason) == 0) {
            throw new Refusal(Texts.of("batch.nothingDismissed"));
        }
    }

    private void download(Batch batch, String what, BiConsumer<ResultFiles, Writer> write, HttpServletResponse response)
            throws IOException {
        write.accept(new ResultFiles(ledger, batch), Pages.csv(response, batch.name() + "-" + what));
    }

    private Batch batch(String name) {
        return Pages.batch(relay, name);
    }
}
