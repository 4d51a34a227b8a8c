#include "src/golf/roll.h"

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

/* The model describes firm ground; the shares for the others are a judgement. */
static const struct {
    double share_of_run, stimp_ft;
} grounds[GROUND_COUNT] = {{0.3, 8}, {0.6, 10}, {1, 12}};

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

double golf_run_m(const struct golf_landing *landing, enum golf_ground ground)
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
    return run_m * grounds[ground].share_of_run;
}

double golf_putt_m(double speed_mps, enum golf_ground ground)
{
    return grounds[ground].stimp_ft * M_PER_FOOT * pow(speed_mps / STIMPMETER_MPS, 2);
}
