package org.invoicerelay.console;

import java.security.Principal;
import java.util.List;
import org.invoicerelay.app.Cancelling;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.document.State;
import org.invoicerelay.ledger.Batch;
import org.invoicerelay.ledger.Entry;
import org.invoicerelay.ledger.Event;
import org.invoicerelay.ledger.Interventions;
import org.invoicerelay.ledger.Ledger;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.ledger.Stored;
import org.invoicerelay.monthend.BulkDecisions;
import org.invoicerelay.monthend.Crediting;
import org.invoicerelay.monthend.ReceivablesReport;
import org.invoicerelay.monthend.Voiding;
import org.invoicerelay.settling.WordCheck;
import org.invoicerelay.support.Refusal;
import org.invoicerelay.support.internal.Confirmation;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/documents/{id}")
final class DocumentPage {
    private final Relay relay;
    private final Ledger ledger;
    private final Engine engine;

    DocumentPage(Relay relay, Engine engine) {
        this.engine = engine;
        this.relay = relay;
        this.ledger = relay.ledger();
    }

    @GetMapping
    String show(@PathVariable long id, Model model) {
        return page(entry(id), model);
    }

    @Needs(Role.CLERK)
    @PostMapping("/cancel")
    String cancel(@PathVariable long id, Principal person, Model model) {
        Entry now = new Cancelling(relay, person.getName())
                .documents(List.of(entry(id).id()))
                .get(0);
        return now.holder()
                ? page(now, model.addAttribute("problem", Texts.of("document.cancel.tooLate")))
                : "redirect:/documents/" + id;
    }

    @Needs(Role.CLERK)
    @PostMapping("/delivered")
    String delivered(
            @PathVariable long id,
            @RequestParam String providerId,
            @RequestParam(defaultValue = "false") boolean force,
            Principal person,
            Model model) {
        Entry entry = entry(id);
        return resolve(
                entry,
                new Interventions.Resolution(entry.identity(), providerId.strip()),
                force,
                person,
                model.addAttribute("offerForce", true).addAttribute("typedId", providerId));
    }

    @Needs(Role.CLERK)
    @PostMapping("/resend")
    String resend(
            @PathVariable long id,
            @RequestParam(defaultValue = "false") boolean sure,
            @RequestParam(required = false) @Nullable Integer attempts,
            Principal person,
            Model model) {
        Entry entry = entry(id);
        // The provider is known to have a half-made document, and only its remaining steps are sent.
        return notThere(
                entry, Interventions.Word.RESEND, sure || entry.calls().made() != null, attempts, person, model);
    }

    @Needs(Role.CLERK)
    @PostMapping("/drop")
    String drop(
            @PathVariable long id,
            @RequestParam(defaultValue = "false") boolean sure,
            @RequestParam(required = false) @Nullable Integer attempts,
            Principal person,
            Model model) {
        return notThere(entry(id), Interventions.Word.DROP, sure, attempts, person, model);
    }

    /** @param attempts as many as the page showed; a second click must not resend what the first one sent */
    private String notThere(
            Entry entry,
            Interventions.Word word,
            boolean sure,
            @Nullable Integer attempts,
            Principal person,
            Model model) {
        if (!sure) {
            return page(entry, model.addAttribute("problem", Texts.of("document.absent.unconfirmed")));
        } else if (attempts != null && attempts != entry.progress().attempts()) {
            return page(entry, model.addAttribute("problem", Texts.of("document.absent.stale")));
        }
        return resolve(entry, Interventions.Resolution.of(entry.identity(), word), false, person, model);
    }

    @Needs(Role.CLERK)
    @PostMapping("/undo")
    String undo(
            @PathVariable long id,
            @RequestParam(required = false) @Nullable Integer events,
            Principal person,
            Model model) {
        Entry entry = entry(id);
        if (events != null && events != ledger.documents().historyOf(id).size()) {
            return page(
                    entry,
                    model.addAttribute(
                            "problem", Confirmation.refusal("taken back").message()));
        }
        return resolve(
                entry, Interventions.Resolution.of(entry.identity(), Interventions.Word.UNDO), false, person, model);
    }

    private String resolve(
            Entry entry, Interventions.Resolution decision, boolean forced, Principal person, Model model) {
        try {
            new BulkDecisions(relay, engine, person.getName()).decide(List.of(decision), forced);
            return "redirect:/documents/" + entry.id();
        } catch (Refusal e) {
            return page(
                    entry,
                    model.addAttribute(
                            "problem",
                            e instanceof WordCheck.Contradicted contradicted ? contradicted.finding() : e.message()));
        }
    }

    private String page(Entry entry, Model model) {
        List<Entry> others = ledger.documents().withReference(entry.identity().reference()).stream()
                .filter(other -> other.id() != entry.id()
                        && other.identity().equals(entry.identity())
                        && !other.identity().reference().isEmpty())
                .toList();
        List<Event> history = ledger.documents().historyOf(entry.id());
        String account = entry.identity().account();
        boolean rehearsed = Rehearsal.owns(relay, account);
        model.addAttribute("entry", entry)
                .addAttribute("batch", batchOf(entry))
                .addAttribute("approval", ledger.approvals().approvalOf(entry).orElse(null))
                .addAttribute("rehearsed", rehearsed)
                .addAttribute("sheet", sheet(entry))
                .addAttribute("today", ReceivablesReport.today(relay))
                .addAttribute("history", history)
                .addAttribute("others", others)
                .addAttribute(
                        "correctable",
                        entry.state().isUnsent()
                                && (!rehearsed || account.equals(Rehearsal.ACCOUNT))
                                && others.stream().noneMatch(Entry::holder)
                                && history.stream().noneMatch(event -> event.type() == Event.Kind.CORRECTED))
                .addAttribute(
                        "invoice",
                        ledger.documents()
                                .stored(entry.id())
                                .filter(stored -> !stored.isOutline())
                                .map(Stored::document)
                                .orElse(null))
                .addAttribute(
                        "voidable",
                        !new Voiding(relay, List.of(entry.id())).possible().isEmpty())
                .addAttribute(
                        "creditable",
                        Crediting.isPossible(relay, entry)
                                && ledger.documents().creditable(entry).amount().signum() > 0)
                .addAttribute("whereToLook", DoubtsPage.whereToLook(relay, entry))
                .addAttribute(
                        "undoable",
                        ledger.documents()
                                .decidedByPerson(entry.identity())
                                .filter(decided -> decided.id() == entry.id())
                                .isPresent())
                .addAttribute("decidable", entry.state() == State.IN_DOUBT);
        return "document";
    }

    private SourceSheet sheet(Entry entry) {
        return SourceSheet.of(batchOf(entry).header(), ledger.documents().rowsOf(entry.id()));
    }

    private Batch batchOf(Entry entry) {
        return ledger.batches().byId(entry.batchId()).orElseThrow(Pages::notFound);
    }

    private Entry entry(long id) {
        return ledger.documents().byId(id).orElseThrow(Pages::notFound);
    }
}
