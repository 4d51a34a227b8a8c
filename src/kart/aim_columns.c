#include "src/kart/aim_columns.h"

const struct aim_column aim_columns[] = {
    {XRK_ROLE_GPS_SPEED, "GPS Speed", "km/h"},    {XRK_ROLE_SATELLITES, "GPS Nsat", " "},
    {XRK_ROLE_SIDEWAYS_G, "GPS LatAcc", "g"},     {XRK_ROLE_FORWARD_G, "GPS LonAcc", "g"},
    {XRK_ROLE_HEADING, "GPS Heading", "deg"},     {XRK_ROLE_ALTITUDE, "GPS Altitude", "m"},
    {XRK_ROLE_ACCURACY, "GPS PosAccuracy", "m"},  {XRK_ROLE_LATITUDE, "GPS Latitude", "deg"},
    {XRK_ROLE_LONGITUDE, "GPS Longitude", "deg"}, {0},
};
