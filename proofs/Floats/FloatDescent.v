(** The descent converges although its estimates and its steps are rounded. *)

From Coq Require Import Reals Lia Lra FunctionalExtensionality.
From PPIGD Require Import Statements MethodStatements Vectors Descent Grid Convergence.
From PPIGD Require Import FloatStatements Nearest EstimateRounding.
Open Scope R_scope.

(** A step that slips is an exact step along an estimate that errs by [slip / rate] more. *)
Lemma perturbed_decrease p T L rate delta slip F G theta t :
  0 < L -> 0 < rate <= / L -> lipschitz_gradient p L F G -> perturbed_steps p T rate delta slip G theta ->
  (t < T)%nat ->
  F (theta (S t)) <= F (theta t) - rate / 2 * (squared p (G (theta t)) - INR p * (delta + slip / rate) ^ 2).
Proof.
  intros HL Hrate Hbelow%descent_lemma Hsteps Ht; [| lra]. set (taken := fun k => (theta t k - theta (S t) k) / rate).
  eapply Rle_trans; [apply (step_decrease p L F G Hbelow rate taken (theta t)); intros; unfold taken; field; lra |].
  apply Rplus_le_compat_l, Ropp_le_contravar, Rmult_le_compat_l; [lra |].
  assert (L * rate <= 1) by (rewrite <- (Rinv_r L); nra). pose proof (squared_nonneg p taken).
  assert (squared p (difference taken (G (theta t))) <= INR p * (delta + slip / rate) ^ 2); [| nra].
  apply squared_le_entries. intros k Hk. destruct (Hsteps t k Ht Hk) as (g & Hg & Hslip).
  replace (difference _ _ k) with (g - G (theta t) k + - (theta (S t) k - (theta t k - rate * g)) * / rate)
    by (unfold difference, taken; field; lra).
  pose proof (Rinv_0_lt_compat rate (proj1 Hrate)). eapply Rle_trans; [apply Rabs_triang |].
  rewrite Rabs_mult, Rabs_Ropp, (Rabs_pos_eq (/ rate)) by lra. nra.
Qed.

Theorem perturbed_convergence_holds : perturbed_convergence.
Proof.
  intros p T L rate delta slip F G theta error HL Hrate HF Hsteps.
  pose proof (fun t => perturbed_decrease p T L rate delta slip F G theta t HL Hrate HF Hsteps) as Hdecrease.
  fold error in Hdecrease. split.
  - intros mu best Hmu Hconvex. apply (damped_recurrence (fun t => F (theta t) - F best)).
    + assert (L * rate <= 1) by (rewrite <- (Rinv_r L); nra). nra.
    + apply Rle_mult_inv_pos; [apply Rmult_le_pos; [apply pos_INR | apply pow2_ge_0] | lra].
    + intros t Ht%Hdecrease. pose proof (gap_le_gradient p mu F G Hconvex (theta t) best ltac:(lra)).
      replace ((1 - (1 - rate * mu)) * _) with (rate / 2 * error) by (field; lra). nra.
  - intros least HT Hleast. destruct (some_step_gains_little (fun t => F (theta t)) T HT) as (t & Ht & Hgain).
    exists t. split; [easy |]. specialize (Hdecrease t Ht). specialize (Hleast (theta T)). apply lt_0_INR in HT.
    apply Rmult_le_reg_l with (rate * INR T); [nra |]. rewrite Rmult_plus_distr_l.
    replace (rate * INR T * (_ / _)) with (2 * (F (theta O) - least)) by (field; lra). nra.
Qed.

(** Each rounding is measured by its result. The rounded move is about the difference of two parameters. *)
Lemma step_slip radius u move next : Rabs u <= radius -> Rabs next <= radius ->
  next = nearest (u - move) \/ next = nearest (u - nearest move) ->
  Rabs (next - (u - move)) <= 4 * roundoff * radius + / 2 ^ 1073.
Proof.
  intros Hu Hnext Hstep. replace (/ 2 ^ 1073) with (4 * tiny) by (unfold tiny; lra).
  pose proof tiny_range as Htiny. pose proof (Rabs_pos u). unfold roundoff in *. destruct Hstep as [Hstep | Hstep].
  - pose proof (nearest_error_after (u - move)) as Hfused. rewrite <- Hstep in Hfused. unfold roundoff in *. lra.
  - pose proof (nearest_error_after (u - nearest move)) as Hlast. rewrite <- Hstep in Hlast.
    pose proof (nearest_error_after move) as Hfirst. unfold roundoff in *. split_Rabs; lra.
Qed.

Lemma computed_gradient_error d N l m n p D C Lambda Lh delta M noise G rows u k result :
  (1 <= N <= m)%nat -> (1 <= n)%nat -> (forall i, (i < n)%nat -> is_row d (rows i)) ->
  tensor_constant d N l C -> lebesgue_constant N Lambda -> C * Lh <= delta * INR m ^ l ->
  smooth_in_data d l p Lh G u -> (k < p)%nat -> computes_estimate d N m n D M noise rows (fun x => G x u k) result ->
  Rabs (result - gradient n G rows u k) <= delta + estimate_error d N m D Lambda M noise.
Proof.
  intros HN Hn Hrows HC HLambda Hfine Hsmooth Hk H.
  apply (estimate_rounding_holds d N m n D Lambda) in H; [| easy ..].
  set (exact := mean n _) in H. assert (Rabs (exact - gradient n G rows u k) <= delta); [| split_Rabs; lra].
  destruct (Hsmooth k Hk) as (g & Hg & Hsame). apply mean_close; [easy |]. intros i Hi. rewrite <- Hsame.
  replace (fun x => G x u k) with (g none) by now extensionality x.
  apply (piecewise_bound_holds d N l m C Lh); auto. now apply Hrows.
Qed.

Theorem float_convergence_holds : float_convergence.
Proof.
  intros d N l m n p T D C Lambda L Lh mu rate delta M noise radius F G rows theta best error slip
    HN Hn Hrows HC HLambda Hfine Hmu Hrate HF Hconvex Hradius Hsmooth Hsteps.
  apply (perturbed_convergence_holds p T L rate error slip F (gradient n G rows) theta);
    [lra | easy | easy | | easy ..].
  intros t k Ht Hk. destruct (Hsteps t k Ht Hk) as (g & Hg & Hstep). exists g. split.
  - apply computed_gradient_error with l p C Lh; auto.
  - apply step_slip; [apply Hradius; lia .. | exact Hstep].
Qed.
