package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Attendance;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.source.Shelves;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
final class OverviewPage {
    private static final int BATCHES = 12;
    private static final int OF_EACH_KIND = 8;

    private final Relay relay;
    private final Ledger ledger;

    /** One thing that needs a person. */
    public record Concern(
            String kind,
            String title,
            String detail,
            @Nullable String link,
            String action) {}

    OverviewPage(Relay relay) {
        this.relay = relay;
        this.ledger = relay.ledger();
    }

    @GetMapping("/")
    String show(@RequestParam(defaultValue = "" + Long.MAX_VALUE) long before, Model model) throws IOException {
        List<Batch> batches = ledger.batches().newest(before, BATCHES + 1);
        List<Entry> doubts = ledger.doubts().all(OF_EACH_KIND + 1);
        List<Entry> deadLetters = ledger.attention().groups().stream()
                .limit(1)
                .flatMap(group -> ledger.attention().openIn(group.batch(), 0, OF_EACH_KIND + 1).stream())
                .toList();
        List<Concern> concerns = new ArrayList<>(stoppages());
        doubts.stream()
                .limit(OF_EACH_KIND)
                .forEach(doubt -> concerns.add(about(doubt, doubt.progress().needsPerson() ? "Decide" : "Watch")));
        ledger.mismatches()
                .open(OF_EACH_KIND)
                .forEach(one -> concerns.add(new Concern(
                        "mismatch",
                        about(one.entry(), "").title(),
                        one.words(),
                        "/documents/" + one.entry().id(),
                        "Look")));
        deadLetters.stream().limit(OF_EACH_KIND).forEach(letter -> concerns.add(about(letter, "Correct")));
        model.addAttribute("concerns", concerns)
                .addAttribute("moreConcerns", Math.max(doubts.size(), deadLetters.size()) > OF_EACH_KIND)
                .addAttribute(
                        "batches",
                        batches.stream()
                                .limit(BATCHES)
                                .map(batch -> BatchProgress.of(relay, batch))
                                .toList())
                .addAttribute(
                        "older",
                        batches.size() > BATCHES ? batches.get(BATCHES - 1).id() : null)
                .addAttribute("totals", ledger.statistics().everything())
                .addAttribute(
                        "chart", Chart.of(ledger.statistics(), relay.clock().instant()));
        return "overview";
    }

    @GetMapping("/search")
    String search(@RequestParam String reference, Model model) {
        model.addAttribute("reference", reference)
                .addAttribute("documents", ledger.documents().withReference(reference.strip()));
        return "search";
    }

    private List<Concern> stoppages() throws IOException {
        List<Concern> concerns = new ArrayList<>();
        ledger.conditions().accounts().forEach((name, account) -> {
            if (account.problem() != null && relay.accounts().find(name).isPresent()) {
                concerns.add(new Concern("paused", "Account " + name, account.problem(), "/accounts", "Open"));
            }
        });
        new Attendance(ledger)
                .idleBatches().stream()
                        .filter(batch -> batch.stoppedBy() != null)
                        .limit(OF_EACH_KIND)
                        .forEach(batch -> concerns.add(new Concern(
                                "paused",
                                batch.fileName(),
                                "Stopped by " + batch.stoppedBy() + " before all of it was sent.",
                                "/batches/" + batch.name(),
                                "Open")));
        Monitoring.sourcesDown(relay)
                .forEach((name, problem) -> concerns.add(new Concern("down", "Source " + name, problem, null, "")));
        new Shelves(relay.home())
                .refusals(OF_EACH_KIND)
                .forEach(reason ->
                        concerns.add(new Concern("refused", "A file in dead-letter/refused", reason, null, "")));
        return concerns;
    }

    private static Concern about(Entry entry, String action) {
        String title = Stream.of(
                        entry.identity().reference(),
                        entry.customer(),
                        entry.total() == null ? null : entry.total().display())
                .filter(part -> part != null && !part.isEmpty())
                .collect(joining(" · "));
        return new Concern(entry.state().status(), title, entry.message(), "/documents/" + entry.id(), action);
    }
}
