## What a plan refuses

error-limit_reached = The team's plan limits { $meter ->
        [seats] seats (members and pending invitations)
        [projects] { $noun }
       *[other] { $words }
    } to { $limit }. { $plan ->
        [none] No plan has room for more.
       *[other] The { $plan } plan has room.
    }
plan-lacks-feature = { $plan ->
        [none] No plan includes “{ $feature }”.
       *[other] The team's plan does not include “{ $feature }”. The { $plan } plan does.
    }
plan-upgrade = Upgrade the plan
meter-seats = Seats
meter-custom_roles = Custom roles
feature-roles = Inviting and roles
feature-white_label = White label
feature-audit_trail = Audit trail

## Errors

error-already_subscribed = The team already subscribes to that plan.
error-bad_event = The body is not an event.
error-bad_signature = The signature is missing, wrong, or more than five minutes from now.
error-billing_unavailable = Stripe did not carry that out. Try again in a few minutes.
error-no_payment_provider = This panel takes no payments. Ask whoever runs it to change the plan.
error-no_subscription = The team has no subscription.
error-below_paid_plan = The team pays for the plan { $plan }. Change or cancel its subscription first.
field-plan-not-for-sale = The { $plan } plan is not for sale here.

## The billing page

billing = Billing
billing-current = Current plan
billing-plan = Plan
billing-subscription = Subscription
billing-renews = Renews
billing-trial-ends = Trial ends
billing-ends = Ends
billing-ended = Ended
billing-payment-method = Payment method
billing-incomplete = Stripe is not answering, so prices and invoices may be missing. The team keeps its plan.
billing-in-grace = A payment has failed. Pay the open invoice or change the payment method by { $end } to keep the plan.
billing-overdue = A payment is overdue, so the subscription gives no plan. Pay the open invoice to get it back.
billing-first-payment = The first payment has not gone through yet. The plan starts when it does.
billing-leaving = Taking you to Stripe
billing-continue = Continue

subscription-trialing = On trial
subscription-active = Active
subscription-past_due = Payment failed
subscription-unpaid = Unpaid
subscription-paused = Paused
subscription-incomplete = Awaiting payment
subscription-incomplete_expired = Never paid
subscription-canceled = Cancelled
subscription-unknown = Unknown

billing-usage = Use
billing-counted = What
billing-used = In use
billing-used-of = { $used } of { $limit }
billing-no-limit = No limit
billing-full = At the limit
billing-over = Over the limit
billing-over-intro = The team keeps all that it has. It can add more once it is below the limit.

billing-plans = Plans
billing-plans-intro = Stripe shows what a change costs before you confirm it. A smaller plan deletes nothing.
billing-by-hand = To change the plan, ask whoever runs this panel.
billing-price = Price
billing-cost = { $amount } { $count ->
        [one] a { $interval }
       *[other] every { $count } { $interval }s
    }
billing-included = Included
billing-not-included = Not included
billing-choose = Choose { $plan }

billing-cancel = Cancel the subscription
billing-cancel-later = The subscription will end on { $end }, and the team will move to the { $plan } plan. Nothing is deleted.
billing-cancel-now = The subscription will end at once, leaving the team on the { $plan } plan. Nothing is deleted.
billing-team-delete = If the team has a subscription, it ends at once, with no refund.
billing-cancelled = The subscription is cancelled.
billing-resume = Keep the subscription
billing-resumed = The subscription goes on.

billing-invoices = Invoices
billing-invoices-none = No invoices yet
billing-invoice = Invoice
billing-invoice-date = Date
billing-invoice-total = Total
billing-invoice-status = Status
billing-invoice-state = { $status ->
        [paid] Paid
        [open] Open
        [void] Void
        [uncollectible] Written off
       *[other] { $status }
    }
