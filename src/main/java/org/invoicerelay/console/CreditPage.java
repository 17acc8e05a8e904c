package org.invoicerelay.console;

import java.util.Map;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Crediting;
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
@RequestMapping("/documents/{id}/credit")
@Needs(Role.CLERK)
final class CreditPage {
    private final Relay relay;
    private final Engine engine;

    CreditPage(Relay relay, Engine engine) {
        this.relay = relay;
        this.engine = engine;
    }

    @GetMapping
    String show(@PathVariable long id, Model model) {
        return check(id, Map.of(), model);
    }

    @PostMapping
    String check(@PathVariable long id, @RequestParam Map<String, String> answers, Model model) {
        Crediting crediting = crediting(id, answers);
        model.addAttribute("crediting", crediting);
        // Before anything is typed, empty amounts are no fault.
        if (!crediting.problem().isEmpty()
                && !(answers.isEmpty()
                        && crediting.parts().stream()
                                .allMatch(part -> part.typed().isEmpty()))) {
            model.addAttribute("problem", crediting.problem());
        }
        return "credit";
    }

    /** One at a time, so that the second of two people who credit the same finds the first one's credit note. */
    @PostMapping("/confirm")
    synchronized String confirm(
            @PathVariable long id,
            @RequestParam Map<String, String> answers,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model) {
        relay.ledger().documents().byId(id).ifPresent(invoice -> Crediting.reread(relay, engine, invoice));
        try {
            return Pages.redirectTo(
                    crediting(id, answers).send(answers.getOrDefault("seen", ""), Uploads.CONSOLE, me.terms(false)));
        } catch (Refusal e) {
            return check(id, answers, model.addAttribute("problem", e.message()));
        }
    }

    private Crediting crediting(long id, Map<String, String> answers) {
        return new Crediting(relay, relay.ledger().documents().byId(id).orElseThrow(Pages::notFound), answers);
    }
}
