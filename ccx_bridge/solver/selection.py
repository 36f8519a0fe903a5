"""Which of CalculiX's files are compiled, and which of those are worth optimising. Patterns are the shell's."""

from fnmatch import fnmatchcase

# Ours take the place of the first four. OpenBLAS has the rest, which would shadow it with slow reference code.
REPLACED = "umat_user.f pardiso.c pardiso_cp.c anisonl.f dgesv.f dsptrf.f dsptri.f"

# Nothing calls these. If a change to umat/ does, the link fails with the routine's name: take it off this list.
UNCALLED = """
    CalculiXstep.c external.c pastix.c sgi.c spooles* tau.c utemp_ccxlib.f *duds* dgmres1.f dgmresmain.c *_mt.c
    addshell.f calcexternalwork.f checkintegrity.f cident80.f contingentsurf.f createblock_struct.f cubic.f dfdbj.c
    elemChecker.c elementpernodef.f findslavcfd.f flowoutput.f interpoltet* inviscidpre.f lintemp_th.f mafillpbc.f
    matvec.f msolve.f networkinum.f *_dx_dy.f plane[34].f precfdcyc.f printoutnodefluid.f propertynet.f randomval.f
    reorderampl.f results[kt].f resultsv[12].f sensitivity_out.c shape7tri.f shape9q.f storecontactdof.c
    subtracthmatrix.f v_* varsmooth.f writeboun.f writeinput.f writematrix.f writemeshinp.f writempc.f writetetmesh.f
    writetrilinos.f writevector.f writevfa.f
"""

LEVELS = {"busy": "-O2", "idle": "-O0"}

# No analysis of a blade spends time in these. They work the same without optimisation, and compile much sooner.
UNOPTIMISED = {
    "fluids": "*fluid* *cfd* *fem.[cf] *_[pv]*[lr]hs.f mafill[pv]* *channel.f *phys* smoothshock.f presgradient.f",
    "networks": """*net.[cf] *network* *pipe* cd_* pk_* calc_* pt2* acctube* rimseal* rcavi* *_pump* liquid* lab* zeta*
        air_valve.f carbon_seal.f cross_split.f free_* moehring.f orifice.f restrictor.f tee.f vortex.f wye.f""",
    "heat and radiation": "*_th.f *therm* rad* *view* advec* envtemp.f dqag.f cubtri.f dgmres.f",
    "electromagnetics": "electr* *_em.[cf] mafillem.f *structem.c resultsem.f *induction* bio* joule*",
    "sensitivity and optimisation": """*_se.[cf] mafillsm*se.f *_sen* sensi* objective* *desi* *rand* *robust* *filter*
        *projectgrad.f feasible* *transition* thickness* mastructse.c""",
    "mesh refinement": "*refine* *_rfn.f *mesh* smooth* project* removesliver.f *midnodes.f hybsvd.f",
    "crack propagation": "*crack* stressintensity* combilcfhcf.f",
    "restart, submodels and substructures": "restart* skip.f readfrd.c get*results.c *submodel* substruct* matrixsto*",
    "cyclic symmetry": "*cyc* *[!ip]cs.[cf] *csas.f expand* multistages.f",
    "modal and harmonic response": "dyna.c steadystate* complexfreq* *corio* dde* dlz.f createmd* drfftf.f",
    "materials and elements not of a blade": "umat_[acs][nio]* incplas* rubber.f *us[34]* *_u1.f beam*s.f",
    "drivers that allocate and call": """ccx_2.20.c calinput.f *_cal.c linstatic.c nonlingeo.c arpack.c arpackbu.c
        checkconvergence.c frditeration.f""",
    "keywords with few lines": """*[lnt]ss.f *prints.f noelfiles.f amplitudes.f *couplings.f *dampings.f contactpairs.f
        creeps.f *fluxs.f *tempdisps.f films.f heattransfers.f hyper* *plastics.f *behaviors.f pretension* rigidbodys.f
        springs.f statics.f dynamics.f *frequencys.f buckles.f *[mny]fs.f temperatures.f usermpc.f change*s.f""",
}


def is_compiled(name: str) -> bool:
    return not _matches(name, f"{REPLACED} {UNCALLED}")


def optimisation(name: str) -> str:
    idle = _matches(name, " ".join(UNOPTIMISED.values()))
    return LEVELS["idle" if idle else "busy"]


def _matches(name: str, patterns: str) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns.split())
