/* Mends the knots that CalculiX ties where shell thickness jumps.
 *
 * CalculiX frees a knot's rotation about the normal as soon as two element normals differ, although it then averages
 * them. Where the averages coincide, nothing resists that rotation and the matrix is singular. Where they nearly do,
 * a linear step is sound, but Newton's method diverges. Giving such elements one common normal makes CalculiX fix the
 * rotation, and exactly so: it is then no motion at all.
 *
 * Just above coincidence the rotation is a true freedom, but its pivot goes as the square of the spread and drowns in
 * round-off. The freedom depends only on the direction of the spread, so a linear step widens it instead. */
#include <math.h>

#include "solver.h"

static const double SAME_SHEET = 0.939693; /* cos 20 degrees, below which CalculiX keeps normals apart */
static const double COINCIDENT = 1e-7;     /* radians: normals that spread less are united */
static const double LEAST_SPREAD = 1e-5;   /* radians: a smaller spread is widened to this */

static double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/* The mean normal of a sheet's elements, or of those with the given thickness if that is positive. */
static void mean_normal(int count, double normals[][3], const double *thickness, const int *sheet_of, int sheet,
                        double only, double mean[3]) {
    mean[0] = mean[1] = mean[2] = 0;
    for (int j = 0; j < count; j++)
        if (sheet_of[j] == sheet && (only <= 0 || fabs(thickness[j] - only) < 1e-10))
            for (int k = 0; k < 3; k++) mean[k] += normals[j][k];
    double length = sqrt(dot(mean, mean));
    for (int k = 0; k < 3; k++) mean[k] /= length;
}

void bladelife_knot_(const int *elements, double normals[][3], const double *thickness) {
    int count = *elements;
    int sheet_of[count];
    for (int j = 0; j < count; j++) sheet_of[j] = -1;
    for (int sheet = 0; sheet < count; sheet++) {
        if (sheet_of[sheet] >= 0) continue;
        for (int j = sheet; j < count; j++)
            if (sheet_of[j] < 0 && dot(normals[j], normals[sheet]) > SAME_SHEET) sheet_of[j] = sheet;
        double common[3];
        double own[count][3];
        double spread = 0;
        int members = 0, jumps = 0;
        mean_normal(count, normals, thickness, sheet_of, sheet, 0, common);
        for (int j = 0; j < count; j++) {
            if (sheet_of[j] != sheet) continue;
            members++;
            jumps |= fabs(thickness[j] - thickness[sheet]) >= 1e-10;
            mean_normal(count, normals, thickness, sheet_of, sheet, thickness[j], own[j]);
            for (int k = 0; k < 3; k++) spread = fmax(spread, fabs(own[j][k] - common[k]));
        }
        int frail = members == count && jumps && spread < LEAST_SPREAD;
        if (!frail && !uses_newton) continue;
        int unite = uses_newton || spread < COINCIDENT;
        for (int j = 0; j < count; j++)
            for (int k = 0; k < 3 && sheet_of[j] == sheet; k++) {
                if (unite) normals[j][k] = common[k];
                else normals[j][k] += (LEAST_SPREAD / spread - 1) * (own[j][k] - common[k]);
            }
    }
}
