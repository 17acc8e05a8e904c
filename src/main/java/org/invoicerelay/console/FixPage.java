package org.invoicerelay.console;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.Column;
import org.invoicerelay.document.Columns;
import org.invoicerelay.document.State;
import org.invoicerelay.intake.ReadBatch;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Correction;
import org.invoicerelay.monthend.CustomerDetails;
import org.invoicerelay.monthend.CustomerGaps;
import org.invoicerelay.support.Refusal;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestParam;

/** Corrects many of a batch's documents in one grid. Enter only checks; sending needs the totals to have been shown. */
@Controller
@Needs(Role.CLERK)
final class FixPage {
    private static final int MOST_DOCUMENTS = 200;
    /** Below what the server takes in one form. */
    private static final int MOST_CELLS = 15_000;

    private final Relay relay;
    private final Ledger ledger;

    FixPage(Relay relay) {
        this.relay = relay;
        this.ledger = relay.ledger();
    }

    /** What the grid's form carries from one page to the next, beside its cells. */
    @ModelAttribute
    void carried(
            @RequestParam(defaultValue = "") String reason,
            @RequestParam(defaultValue = "") List<Integer> leading,
            Model model) {
        model.addAttribute("reason", reason).addAttribute("leading", new FixGrid.Leading(leading));
    }

    @GetMapping("/batches/{name}/fix")
    String show(
            @PathVariable String name,
            @RequestParam(defaultValue = "0") long after,
            @RequestParam(required = false) @Nullable Long only,
            @RequestParam(defaultValue = "false") boolean rejected,
            Model model) {
        Batch batch = Pages.batch(relay, name);
        List<Long> open = only != null
                ? List.of(only)
                : ledger
                        .attention()
                        .openIn(
                                batch.id(),
                                rejected ? State.REJECTED::equals : State::isDeadLetter,
                                after,
                                MOST_DOCUMENTS + 1)
                        .stream()
                        .map(Entry::id)
                        .toList();
        long[] cells = {0};
        List<Long> fitting = open.stream()
                .limit(MOST_DOCUMENTS)
                .takeWhile(id -> (cells[0] += ledger.documents().rowsOf(id).size()
                                * (batch.header().size() + 10L))
                        <= MOST_CELLS)
                .toList();
        if (fitting.isEmpty() && !open.isEmpty()) {
            throw new Refusal(Texts.of("fix.tooLarge"));
        }
        model.addAttribute("rejected", rejected)
                .addAttribute("next", fitting.size() < open.size() ? fitting.get(fitting.size() - 1) : null);
        return page(
                batch,
                fitting,
                new Correction.Edits(List.of(), Map.of(), only != null || rejected ? Set.copyOf(fitting) : Set.of()),
                model);
    }

    @PostMapping("/batches/{name}/fix")
    String check(
            @PathVariable String name,
            @RequestParam(defaultValue = "") List<Long> document,
            @RequestParam MultiValueMap<String, String> form,
            Model model) {
        return page(Pages.batch(relay, name), document, editsIn(form), model);
    }

    /** The same for one document. */
    @PostMapping("/documents/{id}/correct")
    String checkOne(@PathVariable long id, @RequestParam MultiValueMap<String, String> form, Model model) {
        return page(
                ledger.batches().byId(Entry.batchOf(id)).orElseThrow(Pages::notFound),
                List.of(id),
                new Correction.Edits(List.of(), form.toSingleValueMap(), Set.of(id)),
                model);
    }

    @PostMapping("/batches/{name}/fix/send")
    String send(
            @PathVariable String name,
            @RequestParam(defaultValue = "") List<Long> document,
            @RequestParam(defaultValue = "") String seen,
            @RequestParam MultiValueMap<String, String> form,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model) {
        Batch batch = Pages.batch(relay, name);
        Correction correction = new Correction(relay, batch, document, editsIn(form));
        try {
            return Pages.redirectTo(correction.send(seen, Uploads.CONSOLE, me.name(), me.role()));
        } catch (Refusal e) {
            return page(batch, document, editsIn(form), model.addAttribute("problem", e.message()));
        }
    }

    /** What was typed for the other documents stays in the grid. */
    @PostMapping("/batches/{name}/fix/dismiss")
    String dismiss(
            @PathVariable String name,
            @RequestParam(defaultValue = "") List<Long> document,
            @RequestParam(defaultValue = "") String reason,
            @RequestParam MultiValueMap<String, String> form,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model) {
        Batch batch = Pages.batch(relay, name);
        Correction.Edits edits = editsIn(form);
        try {
            BatchPage.dismiss(relay, List.copyOf(edits.picked()), reason, me.name());
        } catch (Refusal e) {
            return page(batch, document, edits, model.addAttribute("problem", e.message()));
        }
        List<Long> rest =
                document.stream().filter(id -> !edits.picked().contains(id)).toList();
        return rest.isEmpty() ? Pages.redirectTo(batch) : page(batch, rest, edits, model);
    }

    @GetMapping("/batches/{name}/customers")
    String customers(@PathVariable String name, Model model) {
        return CustomersPage.ask(
                gapsOf(name), "/batches/" + name + "/fix", "/batches/" + name + "/customers.csv", model);
    }

    @GetMapping("/batches/{name}/customers.csv")
    void customersAsFile(@PathVariable String name, HttpServletResponse response) throws IOException {
        CustomerDetails.write(gapsOf(name).all(), Pages.sheet(response, "customers"));
    }

    private CustomerGaps gapsOf(String name) {
        Batch batch = Pages.batch(relay, name);
        return gapsOf(new Correction(
                relay,
                batch,
                ledger.attention().deadLettersIn(batch.id(), 0, 5000).stream()
                        .map(Entry::id)
                        .toList(),
                Correction.Edits.NONE));
    }

    private CustomerGaps gapsOf(Correction correction) {
        CustomerGaps gaps = new CustomerGaps(relay);
        correction.items().forEach(item -> item.now().forEach(gaps::add));
        return gaps;
    }

    private static Correction.Edits editsIn(MultiValueMap<String, String> form) {
        return new Correction.Edits(
                form.getOrDefault("added", List.of()),
                form.toSingleValueMap(),
                form.getOrDefault("pick", List.of()).stream()
                        .filter(id -> id.matches("\\d{1,18}"))
                        .map(Long::valueOf)
                        .collect(Collectors.toSet()));
    }

    private String page(Batch batch, List<Long> documents, Correction.Edits edits, Model model) {
        Correction asked = new Correction(relay, batch, documents, edits);
        Correction correction = asked.wantedColumns().isEmpty()
                ? asked
                : new Correction(
                        relay,
                        batch,
                        documents,
                        new Correction.Edits(
                                Stream.concat(asked.added().stream(), asked.wantedColumns().stream())
                                        .toList(),
                                edits.cells(),
                                edits.picked()));
        if (!correction.ready().isEmpty()) {
            Access.Me me = (Access.Me) requireNonNull(model.getAttribute(Access.ME));
            try (ReadBatch read = relay.reader().read(correction.input())) {
                model.addAttribute("review", new Review(relay, read, 0, correction.terms(me.name(), me.role())));
            }
        }
        Set<String> types = correction.items().stream()
                .flatMap(item -> relay.accounts().find(item.entry().identity().account()).stream())
                .map(account -> account.mapping().type())
                .collect(Collectors.toSet());
        model.addAttribute("batch", batch)
                .addAttribute("correction", correction)
                .addAttribute("grid", new FixGrid(correction, relay.accounts(), relay.keptLists(), (FixGrid.Leading)
                        requireNonNull(model.getAttribute("leading"))))
                .addAttribute("picked", edits.picked())
                .addAttribute("gaps", gapsOf(correction).all().size())
                .addAttribute(
                        "addable",
                        relay.catalogue().columns().values().stream()
                                .filter(column -> column.vendor() == null || types.contains(column.vendor()))
                                .map(Column::name)
                                .filter(column ->
                                        !correction.layout().has(column) && !Columns.ONLY_BY_PROFILE.contains(column))
                                .sorted()
                                .toList());
        return "fix";
    }
}
