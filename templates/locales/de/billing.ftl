### German, model-translated from the English catalogue.

## What a plan refuses

error-limit_reached = Der Tarif des Teams begrenzt { $meter ->
        [seats] die Plätze (Mitglieder und offene Einladungen)
        [projects] die { projects }
        [custom_roles] die eigenen Rollen
        [keys] die API-Schlüssel
       *[other] „{ $words }“
    } auf { $limit }. { $plan ->
        [none] Kein Tarif erlaubt mehr.
       *[other] Der Tarif „{ $plan }“ erlaubt mehr.
    }
plan-lacks-feature = „{ $feature ->
        [roles] { feature-roles }
        [white_label] { feature-white_label }
        [audit_trail] { feature-audit_trail }
       *[other] { $feature }
    }“ ist { $plan ->
        [none] in keinem Tarif enthalten.
       *[other] nicht im Tarif des Teams enthalten, aber im Tarif „{ $plan }“.
    }
plan-upgrade = Höheren Tarif wählen
meter-seats = Plätze
meter-custom_roles = Eigene Rollen
feature-roles = Einladungen und Rollen
feature-white_label = White Label
feature-audit_trail = Audit-Log

## Errors

error-already_subscribed = Das Team hat diesen Tarif bereits abonniert.
error-bad_event = Der Inhalt der Anfrage ist kein Ereignis.
error-bad_signature = Die Signatur fehlt, ist falsch oder weicht um mehr als fünf Minuten von der aktuellen Zeit ab.
error-billing_unavailable = Stripe hat das nicht ausgeführt. Versuchen Sie es in einigen Minuten erneut.
error-no_payment_provider = Dieses Panel nimmt keine Zahlungen an. Bitten Sie den Betreiber, den Tarif zu ändern.
error-no_subscription = Das Team hat kein Abo.
error-below_paid_plan = Das Team bezahlt den Tarif { $plan }. Ändern oder kündigen Sie zuerst sein Abo.
field-plan-not-for-sale = Der Tarif „{ $plan }“ ist hier nicht buchbar.

## The billing page

billing = Abrechnung
billing-current = Aktueller Tarif
billing-plan = Tarif
billing-subscription = Abo
billing-renews = Verlängerung
billing-trial-ends = Ende der Testphase
billing-ends = Endet
billing-ended = Beendet
billing-payment-method = Zahlungsmethode
billing-incomplete = Stripe antwortet nicht, daher können Preise und Rechnungen fehlen. Das Team behält seinen Tarif.
billing-in-grace = Eine Zahlung ist fehlgeschlagen. Bezahlen Sie bis { $end } die offene Rechnung oder ändern Sie die Zahlungsmethode, um den Tarif zu behalten.
billing-overdue = Eine Zahlung ist überfällig, daher gilt der Tarif des Abos nicht. Bezahlen Sie die offene Rechnung, um ihn zurückzuerhalten.
billing-first-payment = Die erste Zahlung ist noch nicht eingegangen. Mit ihrem Eingang beginnt der Tarif.
billing-leaving = Weiter zu Stripe
billing-continue = Weiter

subscription-trialing = Testphase
subscription-active = Aktiv
subscription-past_due = Zahlung fehlgeschlagen
subscription-unpaid = Unbezahlt
subscription-paused = Pausiert
subscription-incomplete = Zahlung ausstehend
subscription-incomplete_expired = Nie bezahlt
subscription-canceled = Gekündigt
subscription-unknown = Unbekannt

billing-usage = Nutzung
billing-counted = Was
billing-used = Genutzt
billing-used-of = { $used } von { $limit }
billing-no-limit = Unbegrenzt
billing-full = Limit erreicht
billing-over = Limit überschritten
billing-over-intro = Das Team behält alles, was es hat. Sobald es unter dem Limit liegt, kann es wieder etwas hinzufügen.

billing-plans = Tarife
billing-plans-intro = Stripe zeigt vor der Bestätigung, was ein Wechsel kostet. Bei einem kleineren Tarif wird nichts gelöscht.
billing-by-hand = Wenden Sie sich für einen Tarifwechsel an den Betreiber dieses Panels.
billing-price = Preis
billing-cost = { $amount } { $count ->
        [one] pro { $interval ->
            [day] Tag
            [week] Woche
            [year] Jahr
           *[month] Monat
        }
       *[other] alle { $count } { $interval ->
            [day] Tage
            [week] Wochen
            [year] Jahre
           *[month] Monate
        }
    }
billing-included = Enthalten
billing-not-included = Nicht enthalten
billing-choose = { $plan } wählen

billing-cancel = Abo kündigen
billing-cancel-later = Das Abo endet am { $end }, dann wechselt das Team in den Tarif „{ $plan }“. Es wird nichts gelöscht.
billing-cancel-now = Das Abo endet sofort, und das Team wechselt in den Tarif „{ $plan }“. Es wird nichts gelöscht.
billing-team-delete = Hat das Team ein Abo, endet es sofort und ohne Erstattung.
billing-cancelled = Das Abo wurde gekündigt.
billing-resume = Abo behalten
billing-resumed = Das Abo läuft weiter.

billing-invoices = Rechnungen
billing-invoices-none = Noch keine Rechnungen
billing-invoice = Rechnung
billing-invoice-date = Datum
billing-invoice-total = Betrag
billing-invoice-status = Status
billing-invoice-state = { $status ->
        [paid] Bezahlt
        [open] Offen
        [void] Storniert
        [uncollectible] Abgeschrieben
        [draft] Entwurf
       *[other] Unbekannt
    }
