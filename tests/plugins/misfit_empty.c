/* A library, but no algorithm. */
int nothing_of_interest(void) {
    return 0;
}
