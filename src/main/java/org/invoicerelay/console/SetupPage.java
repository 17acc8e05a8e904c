package org.invoicerelay.console;

import java.security.Principal;
import java.util.Map;
import java.util.TreeMap;
import org.invoicerelay.app.Engine;
import org.invoicerelay.app.Rehearsal;
import org.invoicerelay.app.Relay;
import org.invoicerelay.app.Setup;
import org.invoicerelay.ledger.Role;
import org.invoicerelay.setup.AccountEditing;
import org.invoicerelay.setup.AccountForm;
import org.invoicerelay.setup.ApprovalLimit;
import org.invoicerelay.setup.Checklist;
import org.invoicerelay.support.Refusal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.util.MultiValueMap;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;

@Controller
@RequestMapping("/setup")
@Needs(Role.ADMIN)
final class SetupPage {
    private final Relay relay;
    private final Engine engine;
    private final Rehearsal rehearsal;

    SetupPage(Relay relay, Engine engine, Rehearsal rehearsal) {
        this.relay = relay;
        this.engine = engine;
        this.rehearsal = rehearsal;
    }

    @GetMapping
    String show(Model model) {
        Map<String, String> types = new TreeMap<>();
        relay.catalogue().mappings().forEach((type, mapping) -> types.put(type, AccountForm.titleOf(mapping)));
        model.addAttribute("checklist", Checklist.of(relay))
                .addAttribute("stored", new AccountEditing(relay, engine).names())
                .addAttribute("inUse", relay.accounts().names())
                .addAttribute("ofFile", relay.setup().accountsOfFile())
                .addAttribute("types", types)
                .addAttribute("revision", relay.ledger().setup().revisionOf(Setup.APPROVAL))
                .addAttribute("limits", ApprovalLimit.of(relay.settings().approval()))
                .addAttribute("byAnotherPerson", relay.settings().approval().byAnotherPerson())
                .addAttribute("approvalOfFile", relay.setup().isApprovalOfFile());
        return "setup";
    }

    @PostMapping("/approval")
    String saveLimits(@RequestParam MultiValueMap<String, String> form, Principal admin, Model model) {
        boolean keepsTypedValues = false;
        try {
            relay.ledger().setup().requireUnchanged(Setup.APPROVAL, form.getFirst("revision"));
            keepsTypedValues = !relay.setup().isApprovalOfFile();
            ApprovalLimit.save(relay, form, admin.getName());
        } catch (Refusal e) {
            String page = show(model.addAttribute("problem", e.message()));
            // A stale form gives way to the limits in force, since saving it again would undo them.
            if (keepsTypedValues) {
                model.addAttribute("limits", ApprovalLimit.typedIn(form))
                        .addAttribute("byAnotherPerson", form.containsKey("by-another-person"))
                        .addAttribute("revision", form.getFirst("revision"));
            }
            return page;
        }
        engine.followSetup();
        return "redirect:/setup?saved";
    }

    @PostMapping("/rehearsal")
    String rehearse(Principal admin) {
        rehearsal.start(admin.getName());
        return "redirect:/upload";
    }

    @PostMapping("/rehearsal/end")
    String endRehearsal(Principal admin) {
        rehearsal.end(admin.getName());
        return "redirect:/";
    }
}
