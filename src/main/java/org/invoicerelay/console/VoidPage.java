package org.invoicerelay.console;

import java.util.List;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Voiding;
import org.invoicerelay.support.Refusal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/void")
@Needs(Role.CLERK)
final class VoidPage {

    private final Relay relay;
    private final Engine engine;

    VoidPage(Relay relay, Engine engine) {
        this.engine = engine;
        this.relay = relay;
    }

    @PostMapping
    String ask(@RequestParam(defaultValue = "") List<Long> pick, Model model) {
        if (pick.isEmpty()) {
            throw new Refusal(Texts.of("void.noneTicked"));
        }
        model.addAttribute("voiding", Voiding.afterReading(relay, engine, pick));
        return "void";
    }

    @PostMapping("/confirm")
    String confirm(
            @RequestParam(defaultValue = "") List<Long> pick,
            @RequestParam(defaultValue = "") String seen,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model) {
        try {
            return Pages.redirectTo(
                    Voiding.afterReading(relay, engine, pick).send(seen, Uploads.CONSOLE, me.terms(false)));
        } catch (Refusal e) {
            return ask(pick, model.addAttribute("problem", e.message()));
        }
    }
}
