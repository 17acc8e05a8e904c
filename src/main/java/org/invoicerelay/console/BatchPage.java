package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.Writer;
import java.security.Principal;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.Approving;
import org.invoicerelay.app.internal.Dismissing;
import org.invoicerelay.app.internal.Replaying;
import org.invoicerelay.app.internal.Resuming;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Approvals;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Documents;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Resubmission;
import org.invoicerelay.monthend.Voiding;
import org.invoicerelay.results.ResultFiles;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.ModelAndView;

@Controller
@RequestMapping("/batches/{name}")
final class BatchPage {
    private static final int PAGE = 50;

    private final Relay relay;
    private final Engine engine;
    private final Ledger ledger;

    BatchPage(Relay relay, Engine engine) {
        this.engine = engine;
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
                .addAttribute("notice", relay.approvalNoticeOf(batch).orElse(null))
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
    ModelAndView replay(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String seen,
            Principal person,
            Model model) {
        return act(name, person, model, batch -> {
            requireAsShown(batch, "failed", seen);
            new Replaying(relay, person.getName()).failed(batch);
            return batch;
        });
    }

    @Needs(Role.CLERK)
    @PostMapping("/resubmit")
    ModelAndView resubmit(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String seen,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model) {
        return act(name, me::name, model, batch -> {
            requireAsShown(batch, "withdrawn", seen);
            return new Resubmission(relay, batch).submit(Uploads.CONSOLE, me.terms(false));
        });
    }

    @Needs(Role.CLERK)
    @PostMapping("/resume")
    ModelAndView resume(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String seen,
            Principal person,
            Model model) {
        return act(name, person, model, batch -> {
            requireAsShown(batch, State.PENDING, seen);
            new Resuming(relay, person.getName()).batch(batch);
            return batch;
        });
    }

    @Needs(Role.APPROVER)
    @PostMapping("/approve")
    ModelAndView approve(
            @PathVariable String name,
            @RequestParam(required = false) @Nullable String seen,
            Principal person,
            Model model) {
        return act(name, person, model, batch -> {
            if (seen != null) {
                Voiding.rereadFor(relay, engine, batch);
            }
            new Approving(relay, person.getName()).batch(batch, seen);
            return batch;
        });
    }

    @Needs(Role.CLERK)
    @PostMapping("/dismiss")
    ModelAndView dismiss(
            @PathVariable String name,
            @RequestParam(defaultValue = "") List<Long> pick,
            @RequestParam(defaultValue = "") String reason,
            Principal person,
            Model model) {
        return act(name, person, model.addAttribute("picked", pick).addAttribute("reason", reason), batch -> {
            dismiss(relay, pick, reason, person.getName());
            return batch;
        });
    }

    /** Leads to the batch that the action gives. After a refusal, the page shows how things stand now. */
    private ModelAndView act(String name, Principal person, Model model, UnaryOperator<Batch> action) {
        try {
            return new ModelAndView(Pages.redirectTo(action.apply(batch(name))));
        } catch (Refusal e) {
            return new ModelAndView(
                    show(name, "", "", 0, person, model.addAttribute("problem", e.message())),
                    HttpStatus.UNPROCESSABLE_CONTENT);
        }
    }

    private void requireAsShown(Batch batch, String status, @Nullable String seen) {
        Confirmation.requireIfGiven(seen, BatchProgress.of(relay, batch).tokenOf(status), "sent");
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
