package org.invoicerelay.console;

import jakarta.servlet.http.HttpSession;
import java.security.Principal;
import java.util.List;
import java.util.UUID;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Relay;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.monthend.Voiding;
import org.invoicerelay.support.Refusal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.util.WebUtils;

@Controller
@RequestMapping("/void")
@Needs(Role.APPROVER)
final class VoidPage {
    private static final String VOIDED = "voided by form ";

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
        model.addAttribute("voiding", Voiding.afterReading(relay, engine, pick))
                .addAttribute("form", UUID.randomUUID());
        return "void";
    }

    /** A second click on the same form leads where the first did. */
    @PostMapping("/confirm")
    String confirm(
            @RequestParam(defaultValue = "") List<Long> pick,
            @RequestParam(defaultValue = "") String seen,
            @RequestParam(defaultValue = "") String form,
            HttpSession session,
            Principal person,
            Model model) {
        synchronized (WebUtils.getSessionMutex(session)) {
            if (!form.isEmpty() && session.getAttribute(VOIDED + form) instanceof String earlier) {
                return earlier;
            }
            try {
                String next = Pages.redirectTo(
                        Voiding.afterReading(relay, engine, pick).send(seen, Uploads.CONSOLE, person.getName()));
                session.setAttribute(VOIDED + form, next);
                return next;
            } catch (Refusal e) {
                return ask(pick, model.addAttribute("problem", e.message()));
            }
        }
    }
}
