package org.invoicerelay.console;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Attention;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Mismatches;
import org.invoicerelay.ledger.Receivables;
import org.invoicerelay.monthend.Ageing;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.setup.Checklist;
import org.invoicerelay.source.Shelves;
import org.invoicerelay.support.UserMessage;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
final class OverviewPage {
    private static final int BATCHES = 12;
    private static final int OF_EACH_KIND = 8;
    private static final int SHOWN_SINGLY = 3;
    private static final int FOUND = 100;

    private final Relay relay;
    private final Ledger ledger;

    /** One thing that needs a person. */
    public record Concern(
            String kind,
            String title,
            UserMessage detail,
            @Nullable String link,
            String action) {
        Concern(String kind, String title, String detail, @Nullable String link, String action) {
            this(kind, title, UserMessage.of(detail), link, action);
        }
    }

    OverviewPage(Relay relay) {
        this.relay = relay;
        this.ledger = relay.ledger();
    }

    @GetMapping("/")
    String show(@RequestParam(defaultValue = "" + Long.MAX_VALUE) long before, Model model) throws IOException {
        List<Batch> batches = ledger.batches().newest(before, BATCHES + 1);
        List<Concern> concerns = new ArrayList<>(stoppages());
        long doubts = ledger.doubts().count();
        if (doubts > SHOWN_SINGLY) {
            concerns.add(new Concern(
                    "in_doubt",
                    Texts.of("overview.doubts", doubts),
                    Texts.of("overview.doubts.what"),
                    "/doubts",
                    Texts.of("overview.action.decide")));
        } else {
            ledger.doubts()
                    .all(SHOWN_SINGLY)
                    .forEach(doubt -> concerns.add(about(
                            doubt,
                            doubt.progress().needsPerson()
                                    ? Texts.of("overview.action.decide")
                                    : Texts.of("overview.action.open"))));
        }
        List<Mismatches.Mismatch> mismatches = ledger.mismatches().open(OF_EACH_KIND + 1);
        mismatches.stream()
                .limit(OF_EACH_KIND)
                .forEach(one -> concerns.add(new Concern(
                        "mismatch",
                        about(one.entry(), "").title(),
                        one.words(),
                        "/documents/" + one.entry().id(),
                        Texts.of("overview.action.open"))));
        if (mismatches.size() > OF_EACH_KIND) {
            concerns.add(new Concern(
                    "mismatch",
                    Texts.of("overview.mismatches"),
                    Texts.of("overview.mismatches.what"),
                    "/reconciliation",
                    Texts.of("overview.action.open")));
        }
        ledger.attention()
                .voidsOfPaid(OF_EACH_KIND)
                .forEach(one -> concerns.add(new Concern(
                        "conflict",
                        Texts.of("overview.paidVoid", one.identity().reference()),
                        one.message(),
                        "/documents/" + one.id(),
                        Texts.of("overview.action.open"))));
        List<Attention.Group> faults = ledger.attention().groups();
        faults.stream().limit(OF_EACH_KIND).map(this::about).forEach(concerns::add);
        model.addAttribute("checklist", Checklist.of(relay))
                .addAttribute("concerns", concerns)
                .addAttribute(
                        "moreConcerns",
                        faults.stream()
                                .skip(OF_EACH_KIND)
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

    @GetMapping("/search")
    String search(@RequestParam String reference, Model model) {
        List<Entry> found = ledger.documents().find(reference, FOUND + 1);
        model.addAttribute("reference", reference)
                .addAttribute("documents", found.stream().limit(FOUND).toList())
                .addAttribute("more", found.size() > FOUND);
        return "search";
    }

    private List<Concern> stoppages() throws IOException {
        List<Concern> concerns = new ArrayList<>();
        ledger.approvals()
                .awaited()
                .forEach(batch -> concerns.add(new Concern(
                        "approval",
                        batch.fileName(),
                        Texts.of("overview.approval", String.valueOf(batch.approvalReason())),
                        "/batches/" + batch.name(),
                        Texts.of("overview.action.review"))));
        ledger.takenFiles()
                .grown()
                .forEach((batch, note) -> concerns.add(new Concern(
                        "conflict",
                        batch.fileName(),
                        note,
                        "/batches/" + batch.name(),
                        Texts.of("overview.action.open"))));
        ledger.conditions().accounts().forEach((name, account) -> {
            if (account.problem() != null && relay.accounts().find(name).isPresent()) {
                concerns.add(new Concern(
                        "paused",
                        Texts.of("overview.account", name),
                        account.problem(),
                        "/accounts",
                        Texts.of("overview.action.open")));
            }
        });
        relay.setup()
                .problems(ledger)
                .forEach((name, problem) ->
                        concerns.add(new Concern("paused", Texts.of("overview.account", name), problem, null, "")));
        ledger.attendance().idleBatches().stream()
                .filter(batch -> batch.stoppedBy() != null)
                .limit(OF_EACH_KIND)
                .forEach(batch -> concerns.add(new Concern(
                        "paused",
                        batch.fileName(),
                        Texts.of("overview.stopped", String.valueOf(batch.stoppedBy())),
                        "/batches/" + batch.name(),
                        Texts.of("overview.action.open"))));
        relay.sourcesDown()
                .forEach((name, problem) -> concerns.add(new Concern(
                        "down",
                        Texts.of("overview.source", name),
                        Texts.of("overview.source.what"),
                        "/accounts",
                        Texts.of("overview.action.open"))));
        new Shelves(relay.home())
                .refusals(OF_EACH_KIND)
                .forEach(reason -> concerns.add(new Concern(
                        "refused", Texts.of("overview.refused"), Texts.of("overview.refused.what", reason), null, "")));
        return concerns;
    }

    private Concern about(Attention.Group faults) {
        Batch batch = ledger.batches().byId(faults.batch()).orElseThrow();
        boolean onlyLook = List.of("conflict", "withdrawn").contains(faults.status());
        List<Entry> first = ledger.attention().firstIn(faults);
        if (faults.documents() == 1 && !first.isEmpty()) {
            return about(
                    first.get(0), onlyLook ? Texts.of("overview.action.open") : Texts.of("overview.action.correct"));
        }
        return new Concern(
                faults.status(),
                Texts.of("overview.faults", faults.documents(), batch.fileName()),
                first.isEmpty()
                        ? UserMessage.EMPTY
                        : UserMessage.of(Texts.of(
                                "overview.faults.first", first.get(0).message().onPage())),
                "/batches/" + batch.name() + (onlyLook ? "?status=" + faults.status() : "/fix"),
                onlyLook ? Texts.of("overview.action.open") : Texts.of("overview.action.correct"));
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
