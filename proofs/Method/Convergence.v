(** Algorithm 1 converges, with and without convexity, and stays in a ball around the minimiser. *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements MethodStatements Sums Vectors Descent PaperBounds.
Open Scope R_scope.

(** * The error of the estimate *)

(** A bound on the interpolation error of the whole class is a bound on each entry of the estimate. *)
Lemma estimate_error_of d l m n p Lh bound G rows u :
  (forall g x, holder d origin 1 l Lh g -> in_cube d origin 1 x ->
     Rabs (piecewise d l m (g none) x - g none x) <= bound) ->
  (1 <= n)%nat -> (forall i, (i < n)%nat -> in_cube d origin 1 (rows i)) -> smooth_in_data d l p Lh G u ->
  forall k, (k < p)%nat -> Rabs (difference (estimate d l m n G rows u) (gradient n G rows u) k) <= bound.
Proof.
  intros Hbound Hn Hrows Hsmooth k Hk. destruct (Hsmooth k Hk) as (g & Hg & Hsame).
  apply mean_close; [easy |]. intros i Hi. rewrite <- Hsame.
  replace (fun x => G x u k) with (g none) by now extensionality x. auto.
Qed.

Lemma estimate_error d l m n p Lh delta G rows u :
  fine_enough d l m Lh delta ->
  (1 <= n)%nat -> (forall i, (i < n)%nat -> in_cube d origin 1 (rows i)) -> smooth_in_data d l p Lh G u ->
  forall k, (k < p)%nat -> Rabs (difference (estimate d l m n G rows u) (gradient n G rows u) k) <= delta.
Proof. intros [Hm Hfine]. apply estimate_error_of. intros g x Hg. now apply gradient_error_holds with Lh. Qed.

(** * One step of a run *)

Section Run.
  Context {d l m n p T : nat} {L Lh delta rate : R}.
  Context {f : point -> point -> R} {G : point -> point -> point} {rows theta : nat -> point}.
  Hypothesis Hrun : run d l m n p T L Lh delta rate f G rows theta.

  Lemma run_rate : 0 < L /\ 0 < rate /\ L * rate <= 1.
  Proof.
    destruct Hrun as (_ & _ & HL & Hrate & _). rewrite <- (Rinv_r L) by lra. repeat split; nra.
  Qed.

  Lemma run_step t : (t < T)%nat ->
    let g := estimate d l m n G rows (theta t) in
    let exact := gradient n G rows (theta t) in
    objective n f rows (theta (S t)) <= objective n f rows (theta t) -
      rate / 2 * (squared p exact + (1 - L * rate) * squared p g - squared p (difference g exact)).
  Proof.
    intros Ht. destruct Hrun as (Hn & _ & HL & _ & _ & Hrows & _ & Hstep).
    apply step_decrease; [| intros k; now apply Hstep].
    apply objective_below_parabolas; [easy | lra | apply Hrows].
  Qed.

  Lemma run_decrease t : (t < T)%nat ->
    objective n f rows (theta (S t)) <=
      objective n f rows (theta t) - rate / 2 * (squared p (gradient n G rows (theta t)) - INR p * delta ^ 2).
  Proof.
    intros Ht. eapply Rle_trans; [now apply run_step |]. destruct run_rate as (_ & Hrate & Hshort).
    apply Rplus_le_compat_l, Ropp_le_contravar, Rmult_le_compat_l; [lra |].
    pose proof (squared_nonneg p (estimate d l m n G rows (theta t))). set (error := difference _ _).
    assert (squared p error <= INR p * delta ^ 2); [| nra].
    destruct Hrun as (Hn & Hm & _ & _ & Hfine & Hrows & Hsmooth & _).
    apply squared_le_entries, estimate_error with Lh; [easy | easy | apply Hrows | intros k; now apply Hsmooth].
  Qed.
End Run.

(** * With strong convexity *)

Lemma damped_recurrence (a : nat -> R) rho limit T : 0 <= rho -> 0 <= limit ->
  (forall t, (t < T)%nat -> a (S t) <= rho * a t + (1 - rho) * limit) -> a T <= rho ^ T * a O + limit.
Proof.
  intros Hrho Hlimit. induction T; intros H; simpl; [lra |].
  assert (a T <= rho ^ T * a O + limit) by auto. specialize (H T ltac:(lia)). nra.
Qed.

(** A step gains a share of the squared gradient, which is at least a share of the gap. *)
Theorem convex_convergence_holds : convex_convergence.
Proof.
  intros d l m n p T L Lh delta rate mu f G rows theta best F Hrun Hmu Hconvex.
  change F with (objective n f rows). destruct (run_rate Hrun) as (HL & Hrate & Hshort).
  apply (damped_recurrence (fun t => objective n f rows (theta t) - objective n f rows best)).
  - nra.
  - apply Rle_mult_inv_pos; [pose proof (pos_INR p); nra | lra].
  - intros t Ht. pose proof (run_decrease Hrun t Ht).
    pose proof (gap_le_gradient p mu _ _ (objective_strongly_convex n p mu f G rows (proj1 Hrun) Hconvex)
      (theta t) best ltac:(lra)).
    replace ((1 - (1 - rate * mu)) * _) with (rate / 2 * (INR p * delta ^ 2)) by (field; lra). nra.
Qed.

Lemma contraction_range L mu : 0 < mu <= L -> 0 <= contraction L mu < 1.
Proof. intros H. unfold contraction. assert (mu / L * L = mu) by (field; lra). nra. Qed.

Theorem convex_accuracy_holds : convex_accuracy.
Proof.
  intros d l m n p T L Lh delta mu D epsilon f G rows theta best F Hrun Hmu Hconvex HD HT Hdelta.
  eapply Rle_trans; [exact (convex_convergence_holds _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ best Hrun Hmu Hconvex) |].
  replace (1 - / L * mu) with (contraction L mu) by (unfold contraction; lra).
  change (mean n _ - mean n _) with (F (theta O) - F best).
  assert (0 <= contraction L mu ^ T) by now apply pow_le, contraction_range.
  assert (0 <= INR p / (2 * mu)) by (apply Rle_mult_inv_pos; [apply pos_INR | lra]).
  replace (INR p * delta ^ 2 / (2 * mu)) with (delta ^ 2 * (INR p / (2 * mu))) by lra.
  set (noise := INR p / (2 * mu)) in *. set (square := delta ^ 2) in *. nra.
Qed.

(** * Without convexity *)

Lemma some_step_gains_little (a : nat -> R) T : (1 <= T)%nat ->
  exists t, (t < T)%nat /\ INR T * (a t - a (S t)) <= a O - a T.
Proof.
  induction 1 as [| T _ (t & Ht & Hgain)]; [exists O; simpl; split; [lia | lra] |].
  rewrite S_INR. pose proof (pos_INR T).
  destruct (Rle_lt_dec (a t - a (S t)) (a T - a (S T))); [exists t | exists T]; split; (lia || nra).
Qed.

Theorem nonconvex_convergence_holds : nonconvex_convergence.
Proof.
  intros d l m n p T L Lh delta rate f G rows theta least F exact Hrun HT Hleast.
  change F with (objective n f rows) in *. change exact with (gradient n G rows).
  destruct (some_step_gains_little (fun t => objective n f rows (theta t)) T HT) as (t & Ht & Hgain).
  exists t. split; [easy |]. pose proof (run_decrease Hrun t Ht). specialize (Hleast (theta T)).
  destruct (run_rate Hrun) as (_ & Hrate & _). apply lt_0_INR in HT.
  apply Rmult_le_reg_l with (rate * INR T); [nra |]. rewrite Rmult_plus_distr_l.
  replace (rate * INR T * (_ / _)) with (2 * (objective n f rows (theta O) - least)) by (field; lra). nra.
Qed.

(** * The invariant ball *)

Section Ball.
  Variables (p T : nat) (L mu delta radius : R) (F : point -> R) (G g : point -> point).
  Variables (theta : nat -> point) (best : point).
  Let away t := norm p (difference (theta t) best).
  Hypotheses (Hmu : 0 < mu <= L) (below : below_parabolas p L F G) (above : strongly_convex p mu F G).
  Hypotheses (Hbest : minimises F best) (Hradius : Rmax (away O) (sqrt (INR p) * delta / mu) <= radius).
  Hypothesis Hclose : forall u k, norm p (difference u best) <= radius -> (k < p)%nat -> Rabs (g u k - G u k) <= delta.
  Hypothesis Hstep : forall t k, (t < T)%nat -> theta (S t) k = theta t k - / L * g (theta t) k.

  Lemma contracts_in_ball t : (t < T)%nat -> away t <= radius ->
    away (S t) <= contraction L mu * away t + sqrt (INR p) * delta / L.
  Proof.
    intros Ht Hinside. eapply Rle_trans.
    - apply (step_contracts p L mu F G) with (5 := fun k => Hstep t k Ht); assumption.
    - apply Rplus_le_compat_l. rewrite Rmult_comm. apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra |].
      rewrite norm_difference. apply norm_le_entries. intros k. now apply Hclose.
  Qed.

  (** Within the ball the estimate is within delta, so the next iterate is in the ball. *)
  Lemma stays_in_ball t : (t <= T)%nat -> away t <= radius.
  Proof.
    induction t as [| t IH]; intros Ht; [exact (Rle_trans _ _ _ (Rmax_l _ _) Hradius) |].
    specialize (IH ltac:(lia)). eapply Rle_trans; [now apply contracts_in_ball |].
    pose proof (Rle_trans _ _ _ (Rmax_r _ _) Hradius). pose proof (contraction_range L mu Hmu).
    replace (sqrt (INR p) * delta / L) with ((1 - contraction L mu) * (sqrt (INR p) * delta / mu))
      by (unfold contraction; field; lra).
    set (floor := sqrt (INR p) * delta / mu) in *. nra.
  Qed.

  Lemma converges_in_ball :
    F (theta T) - F best <= contraction L mu ^ T * (F (theta O) - F best) + INR p * delta ^ 2 / (2 * mu).
  Proof.
    apply (damped_recurrence (fun t => F (theta t) - F best)); [now apply contraction_range | |].
    - apply Rle_mult_inv_pos; [pose proof (pos_INR p); nra | lra].
    - intros t Ht. pose proof (step_decrease p L F G below _ _ _ _ (fun k => Hstep t k Ht)) as Hdown.
      rewrite Rinv_r in Hdown by lra. pose proof (gap_le_gradient p mu F G above (theta t) best ltac:(lra)).
      assert (squared p (difference (g (theta t)) (G (theta t))) <= INR p * delta ^ 2).
      { apply squared_le_entries. intros k. apply Hclose, stays_in_ball. lia. }
      replace ((1 - contraction L mu) * _) with (/ L / 2 * (INR p * delta ^ 2)) by (unfold contraction; field; lra).
      assert (0 < / L) by (apply Rinv_0_lt_compat; lra). unfold contraction, Rdiv in *. nra.
  Qed.
End Ball.

Theorem inexact_descent_holds : inexact_descent.
Proof.
  intros p T L mu delta radius F G g theta best Hmu Hbelow%descent_lemma; [intros | lra].
  split; [eapply stays_in_ball | eapply converges_in_ball]; eassumption.
Qed.

Theorem invariant_ball_holds : invariant_ball.
Proof.
  intros d l m n p T L Lh delta mu radius f G rows theta best away
    (Hn & Hmu & Hfine & Hrows & Habove%objective_strongly_convex & Hbest & Hradius & Hsmooth & Hstep); [| assumption].
  assert (Hbelow : below_parabolas p L (objective n f rows) (gradient n G rows)).
  { apply objective_below_parabolas; [easy | lra | apply Hrows]. }
  assert (Hclose : forall u k, norm p (difference u best) <= radius -> (k < p)%nat ->
    Rabs (estimate d l m n G rows u k - gradient n G rows u k) <= delta).
  { intros u k Hu. apply estimate_error with Lh; auto. apply Hrows. }
  assert (Hinside : forall t, (t <= T)%nat -> away t <= radius) by (eapply stays_in_ball; eassumption).
  split; [| split; [| assumption]].
  - assert (0 < / L) by (apply Rinv_0_lt_compat; lra).
    destruct Hfine. repeat (split; [assumption || lra |]). split; [| exact Hstep].
    intros t k Ht. apply Hsmooth, Hinside. lia.
  - intros t Ht. eapply contracts_in_ball; try eassumption. apply Hinside. lia.
Qed.
