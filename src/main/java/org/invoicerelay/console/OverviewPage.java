package org.invoicerelay.console;

import java.io.IOException;
import java.security.Principal;
import java.util.List;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Dismissing;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Ageing;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.setup.Checklist;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
final class OverviewPage {
    private static final int BATCHES = 12;

    private static final int FOUND = 100;

    private final Relay relay;
    private final Ledger ledger;

    OverviewPage(Relay relay) {
        this.relay = relay;
        this.ledger = relay.ledger();
    }

    @GetMapping("/")
    String show(@RequestParam(defaultValue = "" + Long.MAX_VALUE) long before, Model model) {
        List<Batch> batches = ledger.batches().newest(before, BATCHES + 1);
        model.addAttribute("checklist", Checklist.of(relay))
                .addAttribute("concerns", new ConcernCards(relay).all())
                .addAttribute(
                        "moreConcerns",
                        ledger.attention().groups().stream()
                                .skip(ConcernCards.OF_EACH_KIND)
                                .mapToLong(Attention.Group::documents)
                                .sum())
                .addAttribute(
                        "batches",
                        batches.stream()
                                .limit(BATCHES)
                                .map(batch -> BatchProgress.of(relay, batch))
                                .toList())
                .addAttribute(
                        "older",
                        batches.size() > BATCHES ? batches.get(BATCHES - 1).id() : null)
                .addAttribute(
                        "totals",
                        Ageing.of(
                                ledger.receivables().sums(Receivables.Period.ALWAYS),
                                ReceivablesReport.on(relay, null).on()))
                .addAttribute(
                        "chart", Chart.of(ledger.statistics(), relay.clock().instant()));
        return "overview";
    }

    @Needs(Role.CLERK)
    @PostMapping("/refused/dismiss")
    synchronized String dismissRefusedFile(@RequestParam String file, Principal person) throws IOException {
        new Dismissing(relay, person.getName()).refusedFile(file);
        return "redirect:/";
    }

    @GetMapping("/search")
    String search(@RequestParam String reference, Model model) {
        List<Entry> found = ledger.documents().find(reference, FOUND + 1);
        model.addAttribute("reference", reference)
                .addAttribute("documents", found.stream().limit(FOUND).toList())
                .addAttribute("more", found.size() > FOUND);
        return "search";
    }
}
