#include "src/golf/roll.h"

#include "src/base/alloc.h"
#include "src/golf/units.h"

#include <stdbool.h>
#include <stddef.h>

#define BALL_RADIUS_M 0.021335
#define GRAVITY_MPS2 9.81
#define SLIDING_FRICTION 0.40
#define ROLLING_RESISTANCE 0.131
#define LOWEST_HOP_M 0.005
#define STIMPMETER_MPS 1.83

enum {
    MAX_BOUNCES = 20
};

const char *const golf_ground_names[] = {"soft", "medium", "firm", NULL};

/* Soft ground's share, and the speeds of the greens, are a judgement. */
#define SOFT_SHARE 0.5
static const double stimp_ft[GROUND_COUNT] = {8, 10, 12};

struct ball {
    double forward_mps, vertical_mps, backspin_rad_s;
};

/* Takes the speed downwards and gives the speed upwards. */
static struct ball bounce(struct ball in)
{
    /* The turf gives way, which acts like a slope that faces the ball. */
    const double from_vertical_deg = atan2(in.forward_mps, in.vertical_mps) / RAD_PER_DEG;
    const double slope = 15.4 * RAD_PER_DEG * (hypot(in.forward_mps, in.vertical_mps) / 18.6) *
                         (from_vertical_deg / 44.4) * fmin(1, in.vertical_mps / 2);
    const double along = in.forward_mps * cos(slope) - in.vertical_mps * sin(slope);
    const double into = in.forward_mps * sin(slope) + in.vertical_mps * cos(slope);
    const double restitution = into <= 20 ? 0.510 - 0.0375 * into + 0.000903 * into * into : 0.120;
    const double slip = along + BALL_RADIUS_M * in.backspin_rad_s;
    const double impulse =
        copysign(fmin(2 * fabs(slip) / 7, SLIDING_FRICTION * (1 + restitution) * into), slip);
    return (struct ball){
        .forward_mps = (along - impulse) * cos(slope) - restitution * into * sin(slope),
        .vertical_mps = (along - impulse) * sin(slope) + restitution * into * cos(slope),
        .backspin_rad_s = in.backspin_rad_s - 2.5 * impulse / BALL_RADIUS_M,
    };
}

static struct ball mirrored(struct ball ball)
{
    return (struct ball){-ball.forward_mps, ball.vertical_mps, -ball.backspin_rad_s};
}

static double modelled_run_m(const struct golf_landing *landing)
{
    struct ball ball = {landing->forward_mps, landing->down_mps, landing->backspin_rpm * M_PI / 30};
    double run_m = 0;
    for (int i = 0; i < MAX_BOUNCES; i++) {
        ball = ball.forward_mps < 0 ? mirrored(bounce(mirrored(ball))) : bounce(ball);
        const double hop_m = ball.vertical_mps * ball.vertical_mps / (2 * GRAVITY_MPS2);
        if (ball.vertical_mps <= 0 || hop_m < LOWEST_HOP_M)
            break;
        run_m += 2 * ball.forward_mps * ball.vertical_mps / GRAVITY_MPS2;
    }
    run_m += ball.forward_mps * fabs(ball.forward_mps) /
             (2 * (5.0 / 7) * ROLLING_RESISTANCE * GRAVITY_MPS2);
    return run_m;
}

/* FlightScope's medians over 1,515 shots, for each 5 degrees of descent from 15 to 55. */
static double usual_run_m(const struct golf_landing *landing)
{
    static const double runs_yd[] = {21.9, 15.4, 10.7, 6.9, 3.2, 1.5, 0.7, 0.5};
    const size_t last = COUNT_OF(runs_yd) - 1;
    const double descent_deg = atan2(landing->down_mps, landing->forward_mps) / RAD_PER_DEG;
    const double place = fmin(fmax((descent_deg - 17.5) / 5, 0), (double)last);
    const size_t below = (size_t)fmin(place, (double)last - 1);
    const double run_yd =
        runs_yd[below] + (place - (double)below) * (runs_yd[below + 1] - runs_yd[below]);
    /* Those were full shots. A slow ball goes no further than it would on firm ground. */
    return fmin(run_yd * M_PER_YARD, fmax(modelled_run_m(landing), runs_yd[last] * M_PER_YARD));
}

double golf_run_m(const struct golf_landing *landing, enum golf_ground ground, bool is_chip)
{
    const double run_m =
        is_chip || ground == GROUND_FIRM ? modelled_run_m(landing) : usual_run_m(landing);
    return ground == GROUND_SOFT ? run_m * SOFT_SHARE : run_m;
}

double golf_putt_m(double speed_mps, enum golf_ground ground)
{
    return stimp_ft[ground] * M_PER_FOOT * pow(speed_mps / STIMPMETER_MPS, 2);
}
