/* Both are the methods taught at school, in base 2, with O(1) rounds for each row. */
#include "agent/primitives/number_product.h"

#include "agent/primitives/synchronisation.h"

void multiply_numbers(Node *node, Multiplication *self, const Chain *chain, bool a, bool b) {
    Arithmetic *result = &self->arithmetic;
    COROUTINE {
        self->a = a;
        self->b = chain->member && b;
        self->product = false;
        do {
            AWAIT(tell_chain(node, result, chain, chain->first && self->b));
            AWAIT(add_numbers(node, result, chain, self->product, result->news && self->a));
            self->product = result->bit;
            AWAIT(double_number(node, result, chain, self->a));
            self->a = result->bit;
            AWAIT(halve_number(node, result, chain, self->b));
            self->b = result->bit;
            call_out(node, self->b);
            NEXT_ROUND();
        } while (anyone_called(node));
    }
}

/* `divisor` is always b times `unit`, a power of two. Both double for as long as the divisor fits
 * into a, and then halve until the unit falls off the chain. */
void divide_numbers(Node *node, Division *self, const Chain *chain, bool a, bool b) {
    Arithmetic *result = &self->arithmetic;
    COROUTINE {
        self->remainder = chain->member && a;
        self->divisor = b;
        self->quotient = false;
        AWAIT(tell_chain(node, result, chain, self->divisor));
        self->unit = chain->first && result->news;
        AWAIT(halve_number(node, result, chain, self->remainder));
        self->half = result->bit;

        do {
            AWAIT(compare_numbers(node, result, chain, self->divisor, self->half));
            self->stepping = result->news && result->order != ORDER_GREATER;
            AWAIT(double_number(node, result, chain, self->divisor));
            if (self->stepping) self->divisor = result->bit;
            AWAIT(double_number(node, result, chain, self->unit));
            if (self->stepping) self->unit = result->bit;
            call_out(node, self->stepping);
            NEXT_ROUND();
        } while (anyone_called(node));

        do {
            AWAIT(tell_chain(node, result, chain, self->unit));
            AWAIT(compare_numbers(node, result, chain, self->divisor, self->remainder));
            self->stepping = result->news && result->order != ORDER_GREATER;
            if (self->stepping && self->unit) self->quotient = true;
            AWAIT(subtract_numbers(node, result, chain, self->remainder,
                                   self->stepping && self->divisor));
            self->remainder = result->bit;
            AWAIT(halve_number(node, result, chain, self->divisor));
            self->divisor = result->bit;
            AWAIT(halve_number(node, result, chain, self->unit));
            self->unit = result->bit;
            call_out(node, self->unit);
            NEXT_ROUND();
        } while (anyone_called(node));
    }
}
