package org.invoicerelay.console;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import java.util.Map;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.internal.PeopleEditing;
import org.invoicerelay.app.internal.SelfService;
import org.invoicerelay.ledger.People;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.support.Refusal;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.web.context.HttpSessionSecurityContextRepository;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestAttribute;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.servlet.mvc.support.RedirectAttributes;

@Controller
final class PeoplePage {
    private final Relay relay;
    private final People people;

    PeoplePage(Relay relay) {
        this.relay = relay;
        this.people = relay.ledger().people();
    }

    @Needs(Role.ADMIN)
    @GetMapping("/people")
    String show(Model model) {
        model.addAttribute("people", people.all()).addAttribute("roles", Role.values());
        return "people";
    }

    @PostMapping("/people")
    String add(
            @RequestParam String name,
            @RequestParam String role,
            @RequestParam(defaultValue = "") String password,
            @RequestAttribute(Access.ME) Access.Me admin,
            HttpServletRequest request,
            HttpServletResponse response,
            Model model) {
        boolean isMe = request.getParameter("isMe") != null;
        try {
            new PeopleEditing(relay, admin.name())
                    .add(name, role, password.isEmpty() ? null : Passwords.hash(password));
            if (isMe && !admin.named() && Role.named(role) == Role.ADMIN) {
                goOnAs(people.find(name).orElseThrow(), request, response);
            }
            // The first admin comes from the checklist, and goes on with it.
            return relay.accounts().all().isEmpty() ? "redirect:/" : "redirect:/people";
        } catch (Refusal e) {
            return show(model.addAttribute("problem", e.message())
                    .addAttribute("typedName", name)
                    .addAttribute("typedRole", role)
                    .addAttribute("isMe", isMe));
        }
    }

    /** The shared password has every right, so its holder gains nothing by this but a name of their own. */
    private void goOnAs(People.Person person, HttpServletRequest request, HttpServletResponse response) {
        request.changeSessionId();
        new HttpSessionSecurityContextRepository()
                .saveContext(new SecurityContextImpl(Access.as(person)), request, response);
        new SelfService(relay.ledger(), person.name()).recordSignIn("from " + request.getRemoteAddr());
    }

    @Needs(Role.ADMIN)
    @GetMapping("/people/remove")
    String askToRemove(@RequestParam String name, Model model) {
        People.Person person = people.find(name).orElseThrow(Pages::notFound);
        model.addAttribute(
                "removal",
                new Removal(
                        Texts.of("people.remove.question", person.name()),
                        Texts.of("people.remove.what"),
                        Texts.of("people.remove.confirm", person.name()),
                        "/people/change",
                        Map.of("name", person.name(), "role", person.role().word(), "act", "remove"),
                        "/people"));
        return "remove";
    }

    @PostMapping("/people/change")
    String change(
            @RequestParam String name,
            @RequestParam String role,
            @RequestParam(defaultValue = "role") String act,
            Principal admin,
            HttpServletRequest request,
            Model model,
            RedirectAttributes nextPage) {
        PeopleEditing editing = new PeopleEditing(relay, admin.getName());
        switch (act) {
            case "remove" -> editing.remove(name);
            case "password" -> {
                String password = Passwords.random();
                editing.setPassword(name, Passwords.hash(password));
                show(model);
                return showOnce(password, Texts.of("people.password.shown", name), "people", request, model, nextPage);
            }
            default -> editing.setRole(name, role);
        }
        return "redirect:/people";
    }

    @GetMapping("/me")
    String me() {
        return "me";
    }

    @Needs(Role.VIEWER)
    @PostMapping("/me/password")
    String changePassword(
            @RequestParam String old,
            @RequestParam String password,
            @RequestAttribute(Access.ME) Access.Me me,
            Model model) {
        String hash = own(me).passwordHash();
        try {
            if (hash == null || !Passwords.matches(old, hash)) {
                throw new Refusal(Texts.of("me.password.wrong"));
            }
            new SelfService(relay.ledger(), me.name()).setPassword(Passwords.hash(password));
            return "redirect:/";
        } catch (Refusal e) {
            model.addAttribute("problem", e.message());
            return "me";
        }
    }

    @Needs(Role.VIEWER)
    @PostMapping("/me/token")
    String newToken(
            @RequestAttribute(Access.ME) Access.Me me,
            HttpServletRequest request,
            Model model,
            RedirectAttributes nextPage) {
        String token = Passwords.random();
        new SelfService(relay.ledger(), own(me).name()).setToken(token);
        return showOnce(token, Texts.of("me.token.shown"), "me", request, model, nextPage);
    }

    /** A browser gets the secret on its next page alone, so that no kept page holds it. A script gets it in this reply. */
    private static String showOnce(
            String secret,
            String words,
            String page,
            HttpServletRequest request,
            Model model,
            RedirectAttributes nextPage) {
        boolean isScript = request.getParameter(FormIds.FIELD) == null;
        Map.of("secret", secret, "secretOf", words)
                .forEach(isScript ? model::addAttribute : nextPage::addFlashAttribute);
        return isScript ? page : "redirect:/" + page;
    }

    private People.Person own(Access.Me me) {
        return people.find(me.name())
                .filter(person -> me.named())
                .orElseThrow(() -> new Refusal(Texts.of("me.shared.refused")));
    }
}
